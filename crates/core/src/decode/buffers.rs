//! Buffers are reused from one document to the next, but one huge value must not pin its memory.

/// In bytes. A buffer that has grown beyond this is freed once it has been used.
const LARGEST_REUSED: usize = 1 << 18;

#[inline]
pub fn clear_and_trim<T>(buffer: &mut Vec<T>) {
    buffer.clear();
    if buffer.capacity() > LARGEST_REUSED / size_of::<T>() {
        *buffer = Vec::new();
    }
}
