//! The heap, watched: WebAssembly's memory never shrinks, so JavaScript asks how much is in use.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use dlmalloc::GlobalDlmalloc;

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;
static BYTES_IN_USE: AtomicUsize = AtomicUsize::new(0);
static IS_BUSY: AtomicBool = AtomicBool::new(false);
static WAS_REFUSED: AtomicBool = AtomicBool::new(false);

pub fn bytes_in_use() -> usize {
    BYTES_IN_USE.load(SeqCst)
}

/// Whether the last request failed.
pub fn was_refused() -> bool {
    WAS_REFUSED.load(SeqCst)
}

/// False if a full stack has cut off the allocator itself, which leaves its lists half changed.
pub fn is_intact() -> bool {
    !IS_BUSY.load(SeqCst)
}

/// Runs `change`, which turns `before` bytes into `after` unless it returns null.
fn watch(before: usize, after: usize, change: impl FnOnce() -> *mut u8) -> *mut u8 {
    IS_BUSY.store(true, SeqCst);
    let block = change();
    IS_BUSY.store(false, SeqCst);
    WAS_REFUSED.store(block.is_null(), SeqCst);
    if !block.is_null() {
        BYTES_IN_USE.fetch_add(after.wrapping_sub(before), SeqCst);
    }
    block
}

// SAFETY: each method hands its arguments, unchanged, to the same method of another allocator.
unsafe impl GlobalAlloc for Watched {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are the same for both.
        watch(0, layout.size(), || unsafe { GlobalDlmalloc.alloc(layout) })
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's duties are the same for both.
        watch(layout.size(), size, || unsafe {
            GlobalDlmalloc.realloc(block, layout, size)
        })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        watch(layout.size(), 0, || {
            // SAFETY: the caller's duties are the same for both.
            unsafe { GlobalDlmalloc.dealloc(block, layout) };
            block
        });
    }
}
