//! The engine as JavaScript holds it, for the calls that are not hot.

use std::cell::{OnceCell, RefCell, RefMut};
use std::rc::Rc;

use napi::bindgen_prelude::External;
use ujson_core::call::{Engine, Failure, Outcome};
use ujson_v8::Proof;

pub struct Shared {
    engine: RefCell<Engine>,
    /// Without it, nothing of V8's heap can be read.
    pub proof: OnceCell<Proof>,
}

impl Shared {
    pub fn new(engine: Engine) -> Self {
        Self {
            engine: RefCell::new(engine),
            proof: OnceCell::new(),
        }
    }
}

pub type Handle = External<Rc<Shared>>;

#[inline]
pub fn borrow(shared: &Shared) -> Outcome<RefMut<'_, Engine>> {
    shared
        .engine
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
