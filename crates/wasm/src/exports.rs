//! What JavaScript calls. `src/engine/interface.ts` says what each function does. A string comes as
//! its length, and is then read from the [`Argument`].
//!
//! Each takes the address that [`create`] returned. No call starts while another runs, so that is
//! the only reference; and the names clash with nothing, since a module is linked alone.
#![allow(unsafe_code)]

use ujson_core::call::{Engine, Outcome};
use ujson_core::decode::TextRef;
use ujson_core::encode::{self, Layout};
use ujson_core::simd::Level;
use ujson_core::tape::decode::{scan_field, scan_limit};

use crate::allocator;
use crate::imports::{Argument, give_bytes, give_failure, give_strings, give_text};
use crate::strings::Strings;

/// Room for new workspaces, for their shapes to start afresh, and for open documents to go on.
const RESERVE_BYTES: usize = 12 << 20;

pub struct State {
    engine: Engine,
    strings: Strings,
    /// JavaScript copies its own tapes to and from this one, which serves both directions.
    tape: Box<[u64]>,
    /// Never touched, and freed for `recover`, which must work when all other memory is taken.
    reserve: Vec<u8>,
}

fn report(outcome: Outcome<()>) {
    outcome.unwrap_or_else(give_failure);
}

#[unsafe(no_mangle)]
extern "C" fn tape_format() -> u32 {
    ujson_core::tape::FORMAT
}

#[unsafe(no_mangle)]
extern "C" fn create() -> Box<State> {
    Box::new(State {
        engine: Engine::new(Level::choose(None)),
        strings: Strings::default(),
        tape: vec![0; scan_limit::SLOTS].into(),
        reserve: Vec::with_capacity(RESERVE_BYTES),
    })
}

#[unsafe(no_mangle)]
extern "C" fn tape_address(state: &mut State) -> *mut u64 {
    state.tape.as_mut_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn bytes_in_use() -> usize {
    allocator::bytes_in_use()
}

/// After a trap, tells a lack of memory from a panic.
#[unsafe(no_mangle)]
extern "C" fn is_out_of_memory() -> bool {
    allocator::was_refused()
}

/// After a call that was cut off, lets every scanner and writer but that call's go on. Says whether
/// they can. What they share may be half changed, so it is replaced, and never dropped.
#[unsafe(no_mangle)]
extern "C" fn recover(state: &mut State) -> bool {
    use std::mem::{forget, replace, take};
    if !allocator::is_intact() {
        return false;
    }
    state.reserve = Vec::new();
    let Engine { scanning, writing } = &mut state.engine;
    scanning.workspace.abandon();
    let fresh = encode::Workspace::new(Level::choose(None));
    forget(replace(&mut writing.workspace, fresh));
    forget(take(&mut state.strings));
    true
}

/// Returns how many slots of the tape are in use.
#[unsafe(no_mangle)]
extern "C" fn scan(state: &mut State) -> f64 {
    let scanning = &mut state.engine.scanning;
    report(
        scanning
            .scan(&mut state.tape, &Argument, false)
            .and_then(|()| {
                let workspace = &scanning.workspace;
                if workspace.strings().len() > 0 {
                    give_strings(state.strings.lay_out(workspace.strings()));
                }
                match workspace.pool() {
                    [] => Ok(()),
                    pool => give_text(TextRef::Latin1(pool)),
                }
            }),
    );
    scanning.workspace.release_strings();
    f64::from_bits(state.tape[scan_field::END])
}

#[unsafe(no_mangle)]
extern "C" fn select(state: &mut State, id: usize, len: usize) {
    report(Argument::units(len).and_then(|selection| state.engine.scanning.select(id, &selection)));
}

#[unsafe(no_mangle)]
extern "C" fn scan_fault(state: &mut State, id: usize) {
    let fault = state.engine.scanning.take_fault(id);
    report(fault.and_then(|units| give_text(TextRef::Utf16(&units))));
}

#[unsafe(no_mangle)]
extern "C" fn drop_scanner(state: &mut State, id: usize) {
    state.engine.scanning.free(id);
}

#[unsafe(no_mangle)]
extern "C" fn write_window(state: &mut State) {
    let writing = &mut state.engine.writing;
    let written = writing.write(&mut state.tape, &Argument, give_text);
    report(written.map(drop));
}

/// The argument is the item separator, the key separator and the indent, joined. An `indent_len` of
/// -1 is no indent.
#[unsafe(no_mangle)]
extern "C" fn set_layout(
    state: &mut State,
    id: usize,
    item_len: usize,
    key_len: usize,
    indent_len: isize,
) {
    let (indent_len, key_end) = (usize::try_from(indent_len).ok(), item_len + key_len);
    let len = key_end + indent_len.unwrap_or(0);
    report(Argument::units(len).and_then(|units| {
        let utf8 = |part| String::from_utf16_lossy(part).into_bytes();
        let layout = Layout {
            item_separator: utf8(&units[..item_len]),
            key_separator: utf8(&units[item_len..key_end]),
            indent: indent_len.map(|_| utf8(&units[key_end..])),
        };
        state.engine.writing.set_layout(id, layout)
    }));
}

#[unsafe(no_mangle)]
extern "C" fn drain(state: &mut State, id: usize) {
    report(state.engine.writing.drain(id, give_bytes));
}

#[unsafe(no_mangle)]
extern "C" fn take_text(state: &mut State, id: usize) {
    report(state.engine.writing.take_text(id, give_text));
}

#[unsafe(no_mangle)]
extern "C" fn drop_writer(state: &mut State, id: usize) {
    state.engine.writing.free(id);
}

#[unsafe(no_mangle)]
extern "C" fn define_key(state: &mut State, len: usize) -> u32 {
    Argument::units(len).map_or(0, |key| state.engine.writing.define_key(&key))
}

#[unsafe(no_mangle)]
extern "C" fn forget_keys(state: &mut State) {
    state.engine.writing.forget_keys();
}
