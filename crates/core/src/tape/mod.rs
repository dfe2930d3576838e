//! The one definition of what Rust and TypeScript exchange. `src/tape.ts` is generated from it.

/// Defines groups of numbered constants as Rust modules, and lists them for the generator.
macro_rules! shared_constants {
    ($($(#[doc = $about:literal])+ $group:ident: $type:ty {
        $($(#[doc = $doc:literal])* $name:ident = $value:expr,)+
    })+) => {
        $($(#[doc = $about])+ pub mod $group {
            $($(#[doc = $doc])* pub const $name: $type = $value;)+
        })+

        pub(super) const GROUPS: &[super::Group] = &[$(super::Group {
            name: stringify!($group),
            members: &[$((stringify!($name), $group::$name as i128)),+],
        }),+];
    };
}

pub mod decode;
pub mod encode;
mod slots;

use std::fmt::Write;

struct Group {
    name: &'static str,
    members: &'static [(&'static str, i128)],
}

const SIDES: [&[Group]; 2] = [decode::GROUPS, encode::GROUPS];

/// A fingerprint of every constant, by which the loader tells that binary and JS agree.
pub const FORMAT: u32 = {
    let mut hash = 0_i128;
    let mut side = 0;
    while side < SIDES.len() {
        let mut group = 0;
        while group < SIDES[side].len() {
            let members = SIDES[side][group].members;
            let mut member = 0;
            while member < members.len() {
                hash = (hash * 1_000_003 + members[member].1 + 1) & 0x3FFF_FFFF;
                member += 1;
            }
            group += 1;
        }
        side += 1;
    }
    (hash.cast_unsigned() & 0x3FFF_FFFF) as u32
};

/// The text of `src/tape.ts`.
pub fn typescript() -> String {
    let mut source = format!(
        "// Generated from crates/core/src/tape, which explains each constant.\n\
         // To renew: cargo run --quiet --example tape > src/tape.ts\n\n\
         export const TAPE_FORMAT = {FORMAT};\n"
    );
    for group in SIDES.into_iter().flatten() {
        let _ = writeln!(source, "\nexport const enum {} {{", pascal_case(group.name));
        for (name, value) in group.members {
            let _ = writeln!(source, "  {} = {value},", pascal_case(name));
        }
        source.push_str("}\n");
    }
    source
}

fn pascal_case(name: &str) -> String {
    let capitalise = |word: &str| word[..1].to_uppercase() + &word[1..].to_lowercase();
    name.split('_').map(capitalise).collect()
}

/// A count that JS gave as a double. Infinity is the greatest count, and NaN is none.
#[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss)]
pub fn count_from_double(count: f64) -> usize {
    count as usize
}

#[test]
fn the_generated_typescript_is_current() {
    let committed = include_str!("../../../../src/tape.ts").replace("\r\n", "\n");
    assert_eq!(committed, typescript());
}
