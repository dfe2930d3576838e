//! Makes JS functions of the hot calls. These are bare Node-API callbacks, since a call's fixed cost
//! decides the speed on small documents.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;
use std::rc::Rc;

use napi::bindgen_prelude::Object;
use napi::{Env, JsValue, check_status, sys};
use ujson_core::call::{Engine, Failure, Outcome};

use crate::handle::{Shared, borrow};
use crate::node_api::{Call, Value};

/// A callback that [`entry`] made.
pub struct Entry(
    pub unsafe extern "C" fn(sys::napi_env, sys::napi_callback_info) -> sys::napi_value,
);

macro_rules! entry {
    ($arity:literal, $function:path) => {{
        #[allow(unsafe_code)]
        unsafe extern "C" fn callback(
            env: napi::sys::napi_env,
            info: napi::sys::napi_callback_info,
        ) -> napi::sys::napi_value {
            // SAFETY: Node is the caller, of a function that `Exports::add` made.
            unsafe { $crate::raw_export::enter::<$arity>(env, info, $function) }
        }
        $crate::raw_export::Entry(callback)
    }};
}
pub(crate) use entry;

/// Runs `function`, and turns its failure or panic into an exception.
///
/// # Safety
/// `env` and `info` are those of a running call to a function that [`Exports::add`] made.
#[inline(always)]
pub unsafe fn enter<const ARITY: usize>(
    env: sys::napi_env,
    info: sys::napi_callback_info,
    function: impl FnOnce(&mut Call, &mut Engine, [Value; ARITY]) -> Outcome<Value>,
) -> sys::napi_value {
    let (mut count, mut arguments, mut data) = (ARITY, [null_mut(); ARITY], null_mut());
    // SAFETY: there is room for `count` arguments; Node fills in `undefined` for missing ones.
    let status = unsafe {
        sys::napi_get_cb_info(
            env,
            info,
            &mut count,
            arguments.as_mut_ptr(),
            null_mut(),
            &mut data,
        )
    };
    if status != sys::Status::napi_ok {
        return null_mut();
    }
    // SAFETY: `data` is the function's own count of the `Rc`, and a running function is alive.
    let shared = unsafe { &*data.cast::<Shared>() };
    // SAFETY: `env` and the arguments belong to this call, and neither outlives it.
    let (mut call, arguments) =
        unsafe { (Call::new(env, shared), arguments.map(|raw| Value::new(raw))) };
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        function(&mut call, &mut *borrow(shared)?, arguments)
    }));
    match outcome.unwrap_or(Err(Failure::Misuse("the core panicked"))) {
        Ok(value) => value.raw(),
        Err(failure) => {
            call.throw(failure);
            null_mut()
        }
    }
}

pub struct Exports<'env> {
    env: &'env Env,
    engine: Rc<Shared>,
    pub object: Object<'env>,
}

impl<'env> Exports<'env> {
    pub fn new(env: &'env Env, engine: Rc<Shared>) -> napi::Result<Self> {
        Ok(Self {
            env,
            engine,
            object: Object::new(env)?,
        })
    }

    pub fn add(&mut self, name: &CStr, entry: Entry) -> napi::Result<()> {
        unsafe extern "C" fn release(_: sys::napi_env, data: *mut c_void, _: *mut c_void) {
            // SAFETY: this is the count that `add` gave the function, returned once.
            drop(unsafe { Rc::from_raw(data.cast::<Shared>()) });
        }
        let (env, mut function) = (self.env.raw(), null_mut());
        let data = Rc::into_raw(Rc::clone(&self.engine))
            .cast_mut()
            .cast::<c_void>();
        let (text, len) = (name.as_ptr(), name.count_bytes().cast_signed());
        // SAFETY: all handles belong to the running call. `data` stays valid until `release`.
        unsafe {
            check_status!(sys::napi_create_function(
                env,
                text,
                len,
                Some(entry.0),
                data,
                &mut function
            ))?;
            check_status!(sys::napi_add_finalizer(
                env,
                function,
                data,
                Some(release),
                null_mut(),
                null_mut()
            ))?;
            check_status!(sys::napi_set_named_property(
                env,
                self.object.raw(),
                text,
                function
            ))
        }
    }
}
