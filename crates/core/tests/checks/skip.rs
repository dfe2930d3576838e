//! Skipping against building: text that is passed over has the very faults that it has when read.

use ujson_core::decode::Error;
use ujson_core::tape::decode::scan_option as option;

use super::choices::Choices;
use super::paths::{self, Find, Selection};
use super::reader::{Job, Outcome, READERS};
use super::scan::{self, HEADER};

pub fn check(input: &[u8]) {
    let (header, document) = input.split_at(HEADER.min(input.len()));
    check_document(header, document);
}

fn faults(outcome: Outcome) -> Vec<Error> {
    let bad_lines = outcome.bad_lines.into_iter().map(|(_, error)| error);
    bad_lines.chain(outcome.error.map(|error| *error)).collect()
}

/// Says whether the document was accepted.
pub fn check_document(header: &[u8], document: &[u8]) -> bool {
    let choices = &mut Choices(header);
    let mut whole = Job {
        selection: Selection::default(),
        ..scan::choose_job(choices, document)
    };
    whole.settings.options &= !(option::CHECK_ONLY | option::SOURCES);
    // It would be about other values under each selection.
    whole.settings.max_item_bytes = u64::MAX;

    let mut checked = whole.clone();
    checked.settings.options |= option::CHECK_ONLY;
    let paths = paths::choose(choices);
    let selecting = |find, pick| Job {
        selection: Selection {
            find,
            pick,
            ..Selection::default()
        },
        ..whole.clone()
    };
    let picked = selecting(Find::Documents, Some(paths.clone()));
    let searched = selecting(Find::Matches(paths), None);

    READERS.with_borrow_mut(|readers| {
        let expected = faults(readers.plain.read_whole(&whole));
        let level = choices.below(readers.by_level.len());
        let mut random = choices.random();
        for job in [checked, picked, searched] {
            let reader = &mut readers.by_level[level];
            assert_eq!(faults(reader.read_whole(&job)), expected, "{job:?}");
            let chunked = reader.read(&job, |_| random.usize(..200), true);
            assert_eq!(faults(chunked), expected, "chunked, {job:?}");
        }
        expected.is_empty()
    })
}
