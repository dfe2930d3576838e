//! The engine as JavaScript holds it, for the calls that are not hot.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use napi::bindgen_prelude::External;
use ujson_core::call::{Engine, Failure, Outcome};

pub type Shared = RefCell<Engine>;
pub type Handle = External<Rc<Shared>>;

#[inline]
pub fn borrow(shared: &Shared) -> Outcome<RefMut<'_, Engine>> {
    shared
        .try_borrow_mut()
        .map_err(|_| Failure::Misuse("the engine was re-entered"))
}

/// Runs `call`, and turns its failure into an exception.
pub fn with_engine<T>(
    handle: &Handle,
    call: impl FnOnce(&mut Engine) -> Outcome<T>,
) -> napi::Result<T> {
    borrow(handle)
        .and_then(|mut engine| call(&mut engine))
        .map_err(|failure| napi::Error::from_reason(failure.message()))
}
