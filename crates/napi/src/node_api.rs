//! The few Node-API functions that the binding needs, made safe.
//!
//! A borrow of the tape holds the [`Call`], and whatever
//! can run JS needs that mutably, so no slice lives across a call into JS. So does a view of
//! V8's heap, which even a call that only allocates would spoil. All else is copied.
#![allow(unsafe_code)]

use std::cell::OnceCell;
use std::ffi::CString;
use std::ptr::null_mut;

use napi::sys;
use ujson_core::call::{Failure, Input, Outcome};
use ujson_core::decode::TextRef;
use ujson_core::tape::count_from_double;
use ujson_v8::{Branch, Chars, Heap, Proof, SAMPLE_COUNT, Text};

use crate::handle::Shared;

fn check(status: sys::napi_status) -> Outcome<()> {
    if status == sys::Status::napi_ok {
        Ok(())
    } else {
        Err(Failure::Misuse("Node-API refused a call"))
    }
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Value(sys::napi_value);

impl Value {
    /// As a result, `undefined`.
    pub const NONE: Self = Self(null_mut());

    /// # Safety
    /// `raw` belongs to the running call, and the value is not kept beyond it.
    pub unsafe fn new(raw: sys::napi_value) -> Self {
        Self(raw)
    }

    pub fn raw(self) -> sys::napi_value {
        self.0
    }
}

/// The memory of a `Uint8Array`. Another thread may be writing to it, so it is only ever copied.
pub struct View<'call> {
    data: *mut u8,
    len: usize,
    call: std::marker::PhantomData<&'call ()>,
}

impl View<'_> {
    /// Copies as much as there is and fits, and counts it.
    #[inline]
    pub fn read(&self, start: usize, target: &mut [u8]) -> usize {
        let count = self.len.saturating_sub(start).min(target.len());
        if count > 0 {
            // SAFETY: both ranges are in bounds, and no JS has run since `len` was asked for.
            unsafe { std::ptr::copy(self.data.add(start), target.as_mut_ptr(), count) };
        }
        count
    }

    #[inline]
    pub fn write(&self, source: &[u8]) -> usize {
        let count = self.len.min(source.len());
        if count > 0 {
            // SAFETY: both ranges are in bounds, and no JS has run since `len` was asked for.
            unsafe { std::ptr::copy(source.as_ptr(), self.data, count) };
        }
        count
    }
}

/// A string or a `Uint8Array`, whichever it is read as.
pub struct Argument<'call>(&'call Call<'call>, Value);

impl Input for Argument<'_> {
    #[inline]
    fn read_bytes(&self, start: usize, target: &mut [u8]) -> Outcome<usize> {
        Ok(self.0.view(self.1)?.read(start, target))
    }

    #[inline]
    fn read_text(&self, target: &mut [u16]) -> Outcome<usize> {
        self.0.read_string(self.1, target)
    }

    #[inline]
    fn read_latin1(&self, target: &mut [u8]) -> Option<usize> {
        let Self(call, string) = self;
        let (start, mut count) = (target.as_mut_ptr().cast(), 0);
        // SAFETY: the handles are live, and Node-API writes at most `target.len()` bytes.
        let status = unsafe {
            sys::napi_get_value_string_latin1(call.env, string.0, start, target.len(), &mut count)
        };
        check(status).ok().map(|()| count)
    }
}

pub struct Call<'shared> {
    env: sys::napi_env,
    proof: &'shared OnceCell<Proof>,
    is_tape_lent: std::cell::Cell<bool>,
}

impl<'shared> Call<'shared> {
    /// # Safety
    /// `env` belongs to the running call, and the value is not kept beyond it.
    pub unsafe fn new(env: sys::napi_env, shared: &'shared Shared) -> Self {
        Self {
            env,
            proof: &shared.proof,
            is_tape_lent: false.into(),
        }
    }

    /// The slots of an `ArrayBuffer`. Only one at a time.
    #[inline]
    #[expect(
        clippy::mut_from_ref,
        reason = "`is_tape_lent` makes it the only borrow"
    )]
    pub fn tape(&self, buffer: Value, least_slots: usize) -> Outcome<&mut [u64]> {
        let (mut data, mut len, mut is_unshared) = (null_mut(), 0, false);
        // SAFETY: the handles are live. Newer Nodes would give the memory of a shared buffer too.
        check(unsafe { sys::napi_is_arraybuffer(self.env, buffer.0, &mut is_unshared) })?;
        // SAFETY: the handles are live, and Node-API checks the value's type.
        check(unsafe { sys::napi_get_arraybuffer_info(self.env, buffer.0, &mut data, &mut len) })?;
        let (data, slots) = (data.cast::<u64>(), len / size_of::<u64>());
        if !is_unshared
            || data.is_null()
            || !data.is_aligned()
            || slots < least_slots
            || self.is_tape_lent.replace(true)
        {
            return Err(Failure::Misuse("the tape is unusable"));
        }
        // SAFETY: the memory is aligned, initialised and this long. Only JS on this thread could
        // change or free it, and none runs while `self` is borrowed.
        Ok(unsafe { std::slice::from_raw_parts_mut(data, slots) })
    }

    #[inline]
    pub fn view(&self, array: Value) -> Outcome<View<'_>> {
        let (mut kind, mut len, mut data) = (0, 0, null_mut());
        // SAFETY: the handles are live, and Node-API checks the value's type.
        check(unsafe {
            sys::napi_get_typedarray_info(
                self.env,
                array.0,
                &mut kind,
                &mut len,
                &mut data,
                null_mut(),
                null_mut(),
            )
        })?;
        if kind != sys::TypedarrayType::uint8_array {
            return Err(Failure::Misuse("bytes must be a Uint8Array"));
        }
        let len = if data.is_null() { 0 } else { len };
        Ok(View {
            data: data.cast(),
            len,
            call: std::marker::PhantomData,
        })
    }

    pub fn input(&self, value: Value) -> Argument<'_> {
        Argument(self, value)
    }

    /// Copies a string's units and a terminator, as far as they fit, and counts the units.
    #[inline]
    pub fn read_string(&self, string: Value, target: &mut [u16]) -> Outcome<usize> {
        let mut count = 0;
        // SAFETY: the handles are live, and Node-API writes at most `target.len()` units.
        check(unsafe {
            sys::napi_get_value_string_utf16(
                self.env,
                string.0,
                target.as_mut_ptr(),
                target.len(),
                &mut count,
            )
        })?;
        Ok(count)
    }

    #[inline]
    pub fn count(&self, number: Value) -> Outcome<usize> {
        let mut count = 0.0;
        // SAFETY: the handles are live, and Node-API checks the value's type.
        check(unsafe { sys::napi_get_value_double(self.env, number.0, &mut count) })?;
        Ok(count_from_double(count))
    }

    #[inline]
    pub fn make_string(&self, text: TextRef) -> Outcome<Value> {
        let mut string = null_mut();
        // SAFETY: `env` is live, and Node-API copies exactly the slice.
        let status = unsafe {
            match text {
                TextRef::Latin1(bytes) => sys::napi_create_string_latin1(
                    self.env,
                    bytes.as_ptr().cast(),
                    bytes.len().cast_signed(),
                    &mut string,
                ),
                TextRef::Utf16(units) => sys::napi_create_string_utf16(
                    self.env,
                    units.as_ptr(),
                    units.len().cast_signed(),
                    &mut string,
                ),
            }
        };
        check(status).map_err(|_| Failure::TooLarge)?;
        Ok(Value(string))
    }

    #[inline]
    pub fn make_count(&self, count: usize) -> Outcome<Value> {
        let mut number = null_mut();
        // SAFETY: `env` is live.
        check(unsafe {
            match i32::try_from(count) {
                Ok(small) => sys::napi_create_int32(self.env, small, &mut number),
                Err(_) => sys::napi_create_double(self.env, count as f64, &mut number),
            }
        })?;
        Ok(Value(number))
    }

    /// Runs the self-test, which alone makes [`Self::read_heap`] possible. Gives what it found amiss.
    pub fn earn_proof(
        &mut self,
        branch: Branch,
        samples: [Value; SAMPLE_COUNT],
    ) -> Result<(), &'static str> {
        // SAFETY: the handles are live, and only our own JavaScript holds the function that leads here.
        let proof =
            unsafe { Proof::earn(branch, samples.map(|sample| sample.0.cast_const().cast())) }?;
        self.proof.get_or_init(|| proof);
        Ok(())
    }

    #[inline(always)]
    pub fn read_heap<const N: usize, R>(
        &mut self,
        values: [Value; N],
        read: impl for<'heap> FnOnce(Heap<'heap>, [ujson_v8::Value<'heap>; N]) -> Outcome<R>,
    ) -> Outcome<R> {
        let proof = self
            .proof
            .get()
            .ok_or(Failure::Misuse("the self-test has not been passed"))?;
        self.is_tape_lent.set(false);
        // SAFETY: the handles are live. Every way into V8 is a method of this, which `read` cannot
        // reach while it is borrowed mutably here.
        unsafe { Heap::lend(proof, values.map(|value| value.0.cast_const().cast()), read) }
    }

    /// Node-API cannot tell this, so the answer is no wherever the heap cannot be read.
    #[inline(always)]
    pub fn is_stored_as_latin1(&mut self, value: Value) -> bool {
        let is_it = self.read_heap([value], |_, [value]| {
            let only_run = Text::of(value).and_then(|text| text.first_run(|_| false));
            Ok(matches!(only_run, Some(Chars::Latin1(_))))
        });
        is_it.unwrap_or(false)
    }

    /// Runs JS.
    pub fn invoke(&mut self, function: Value, arguments: &[Value]) -> Outcome<Value> {
        let mut result = null_mut();
        // SAFETY: the handles are live, and a `Value` has the layout of a handle.
        check(unsafe {
            let (count, first) = (arguments.len(), arguments.as_ptr().cast());
            sys::napi_call_function(self.env, function.0, function.0, count, first, &mut result)
        })?;
        Ok(Value(result))
    }

    /// Does nothing if an exception is pending, or the thread is being ended.
    #[cold]
    pub fn throw(&mut self, failure: Failure) {
        let code = CString::new(failure.code()).unwrap_or_default();
        let message = CString::new(failure.message()).unwrap_or_default();
        // SAFETY: `env` is live, and both strings are terminated.
        unsafe { sys::napi_throw_range_error(self.env, code.as_ptr(), message.as_ptr()) };
    }
}
