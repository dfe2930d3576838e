//! The checks on seeded input, few enough for every run of the tests.

mod checks;

use checks::choices::Choices;
use checks::encodings::Input;
use checks::paths::{self, Find, Selection, Step};
use checks::reader::{Job, READERS};
use checks::token::Token;
use checks::{any_tape, round_trip, scan, skip};
use fastrand::Rng;
use ujson_core::decode::Settings;
use ujson_core::tape::decode::scan_limit::{SHAPES, WINDOW};
use ujson_core::tape::decode::scan_option;

const STRICT: [u8; scan::HEADER] = [0; scan::HEADER];

fn bytes(random: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| random.u8(..)).collect()
}

/// Mostly defaults, or nearly every document would be refused for some option's sake.
fn header(random: &mut Rng) -> Vec<u8> {
    let mut header = bytes(random, scan::HEADER);
    for byte in &mut header[..9] {
        *byte *= u8::from(random.u8(..3) == 0);
    }
    header
}

fn document(random: &mut Rng) -> Vec<u8> {
    round_trip::document(&mut Choices(&bytes(random, 200)))
}

/// The fuzzer's dictionary, which is in libFuzzer's format.
fn fragments() -> Vec<Vec<u8>> {
    let unescape = |line: &str| {
        let mut parts = line[1..line.len() - 1].split("\\x");
        let mut fragment = Vec::from(parts.next().unwrap());
        for part in parts {
            fragment.push(u8::from_str_radix(&part[..2], 16).unwrap());
            fragment.extend(part[2..].bytes());
        }
        fragment
    };
    let lines = include_str!("../../fuzz/json.dict").lines();
    lines
        .filter(|line| line.starts_with('"'))
        .map(unescape)
        .collect()
}

#[test]
fn documents_are_read_alike_on_every_route() {
    let random = &mut Rng::with_seed(1);
    let accepted = (0..2000).filter(|_| scan::check_document(&header(random), &document(random)));
    assert!(
        accepted.count() > 1000,
        "too few documents were read to the end"
    );
}

#[test]
fn sequences_with_comments_and_cut_ends_are_read_alike_on_every_route() {
    let random = &mut Rng::with_seed(8);
    let gaps = [
        "\n",
        "\n",
        "\r\n",
        " ",
        "",
        "\x1E",
        "/* \n */",
        "// x\n",
        "\n[1,]\n",
        "\n{\n",
        "\n\u{FEFF}",
        "\n\x1E",
    ];
    let mut accepted = 0;
    for _ in 0..3000 {
        let mut text = vec![0x1E; usize::from(random.u8(..8) == 0)];
        for _ in 0..random.usize(1..4) {
            text.extend(document(random));
            text.extend(random.choice(gaps).unwrap().bytes());
        }
        if random.bool() {
            text.truncate(random.usize(..=text.len()));
        }
        let header = [&[0, 0, 0, 1, 0], &bytes(random, scan::HEADER - 5)[..]].concat();
        accepted += usize::from(scan::check_document(&header, &text));
        skip::check_document(&header, &text);
    }
    assert!(accepted > 400, "only {accepted} were read to the end");
}

#[test]
fn damaged_documents_are_judged_alike_on_every_route() {
    let (random, fragments) = (&mut Rng::with_seed(2), fragments());
    for _ in 0..4000 {
        let mut document = document(random);
        for _ in 0..random.usize(1..3) {
            let start = random.usize(..=document.len());
            let end = document
                .len()
                .min(start + [0, 0, 1, 3, 1000][random.usize(..5)]);
            document.splice(start..end, random.choice(&fragments).unwrap().clone());
        }
        let input = [header(random), document].concat();
        scan::check(&input);
        skip::check(&input);
    }
}

#[test]
fn fragments_are_judged_alike_wherever_they_stand() {
    let random = &mut Rng::with_seed(3);
    let places = [
        ("", ""),
        ("[0,", ",0]"),
        ("[1", "]"),
        ("[\"", "\"]"),
        ("{\"a\":", "}"),
    ];
    for fragment in fragments() {
        for (before, after) in places {
            let document = [before.as_bytes(), &fragment, after.as_bytes()].concat();
            for header in [STRICT.into(), header(random), header(random)] {
                scan::check_document(&header, &document);
                skip::check_document(&header, &document);
            }
        }
    }
}

#[test]
fn numbers_of_any_length_have_the_bits_that_the_standard_library_gives() {
    let random = &mut Rng::with_seed(4);
    let digits = |random: &mut Rng| -> String {
        let alphabet = *random
            .choice(&["0123456789", "0123456789", "0001", "9"])
            .unwrap();
        let digit = |_| char::from(alphabet.as_bytes()[random.usize(..alphabet.len())]);
        let all: String = (0..24).map(digit).collect();
        all[..random.usize(1..=24)].into()
    };
    let number = |random: &mut Rng| {
        let mut text = digits(random).parse::<u128>().unwrap().to_string();
        if random.bool() {
            text = format!("{text}.{}", digits(random));
        }
        if random.bool() {
            text = format!(
                "{text}e{}",
                random.i32(-345..310) >> random.choice([0, 3]).unwrap()
            );
        }
        format!("{}{text}", if random.bool() { "-" } else { "" })
    };
    for _ in 0..300 {
        let numbers: Vec<_> = (0..100).map(|_| number(random)).collect();
        assert!(scan::check_document(
            &STRICT,
            format!("[{}]", numbers.join(",")).as_bytes()
        ));
    }
}

#[test]
fn runs_of_short_numbers_with_a_slip_have_the_same_fault_when_skipped() {
    let random = &mut Rng::with_seed(9);
    let numbers = [
        "0", "-0", "7", "10", "-305", "0.5", "-1.025", "100.0", "1e5", "null",
    ];
    let mut accepted = 0;
    for _ in 0..4000 {
        let items: Vec<_> = (0..40)
            .map(|_| {
                random
                    .choice(&numbers[..8 + accepted % 3])
                    .copied()
                    .unwrap()
            })
            .collect();
        let mut text = format!("[{}]", items.join(",")).into_bytes();
        let place = random.usize(1..text.len());
        let slip = random.choice(*b"00..--1e+, \"").unwrap();
        text.splice(place..place + random.usize(..2), [slip]);
        let header = [&[0; 9], &bytes(random, scan::HEADER - 9)[..]].concat();
        accepted += usize::from(skip::check_document(&header, &text));
    }
    assert!((500..3500).contains(&accepted), "{accepted} were accepted");
}

#[test]
fn converters_get_the_same_values_on_every_route() {
    fn value(random: &mut Rng, depth: usize) -> String {
        let kind = random.usize(..if depth < 4 { 5 } else { 2 });
        let mut members = |keys: &[&str]| {
            let count = random.usize(..5);
            let member = |_| {
                format!(
                    "{}{}",
                    random.choice(keys).unwrap(),
                    value(random, depth + 1)
                )
            };
            (0..count).map(member).collect::<Vec<_>>().join(",")
        };
        match kind {
            0 => "1.50".into(),
            1 => r#""text""#.into(),
            2 => format!("[{}]", members(&[""])),
            _ => format!(
                "{{{}}}",
                members(&[r#""a":"#, r#""b":"#, r#""0":"#, r#""é":"#, r#""c":"#])
            ),
        }
    }
    let random = &mut Rng::with_seed(11);
    for round in 0..4000 {
        let header = bytes(random, scan::HEADER);
        let choices = &mut Choices(&header);
        let job = Job {
            input: Input::Bytes(value(random, 0).into()),
            settings: Settings::default(),
            selection: Selection {
                parse_at: [paths::choose(choices), paths::choose(choices)].concat(),
                pick: (round % 3 == 0).then(|| paths::choose(choices)),
                find: match round % 4 {
                    0 => Find::Matches(paths::choose(choices)),
                    _ => Find::Documents,
                },
            },
        };
        assert!(scan::check_job(&job, choices));
    }
}

#[test]
fn long_strings_of_every_width_are_read_alike_on_every_route() {
    let random = &mut Rng::with_seed(12);
    let widths = [
        '#'..='[',
        '\u{80}'..='\u{7FF}',
        '\u{800}'..='\u{FFFF}',
        '\u{10000}'..='\u{10FFFF}',
    ];
    for _ in 0..1500 {
        let (usual, mut text) = (random.choice(&widths).unwrap(), String::new());
        for _ in 0..random.usize(..120) {
            match random.usize(..40) {
                0 => text.push_str(random.choice([r"\n", r"\\", r"\u20ac", "\",\""]).unwrap()),
                width @ 1..=4 => text.push(random.char(widths[width - 1].clone())),
                _ => text.push(random.char(usual.clone())),
            }
        }
        // Default settings and no paths, but any encoding, instruction set and chunks.
        let header = [&[0; 10], &bytes(random, scan::HEADER - 10)[..]].concat();
        scan::check_document(&header, format!("[\"{text}\"]").as_bytes());
    }
}

#[test]
fn a_key_that_a_path_names_is_found_at_any_distance_from_a_long_string() {
    let random = &mut Rng::with_seed(13);
    for len in 0..400 {
        let (filler, name) = ("x".repeat(len), "a key that is longer than one block, 2");
        let text = format!(r#"{{"z":"{filler}","{filler}":0,"{name}":1,"y":"{filler}\"","a":2}}"#);
        let job = Job {
            input: Input::Bytes(text.into()),
            settings: Settings::default(),
            selection: Selection {
                pick: Some(vec![vec![Step::Key(name)], vec![Step::Key("a")]]),
                ..Selection::default()
            },
        };
        assert!(scan::check_job(&job, &mut Choices(&bytes(random, 3))));
    }
}

#[test]
fn runs_of_literals_with_a_slip_are_judged_alike_on_every_route() {
    let random = &mut Rng::with_seed(14);
    let (literals, slips) = (
        ["true", "false", "null"],
        ["", "tru", "nulls", "/**/", " null", "1"],
    );
    for _ in 0..1000 {
        let mut items: Vec<_> = (0..6).map(|_| random.choice(literals).unwrap()).collect();
        items.insert(random.usize(..=6), random.choice(slips).unwrap());
        scan::check_document(&header(random), format!("[{}]", items.join(",")).as_bytes());
    }
}

#[test]
fn a_cut_string_is_shown_in_pieces_of_whole_characters() {
    let random = &mut Rng::with_seed(10);
    let characters = [
        "a",
        "plain text",
        "é",
        "€",
        "🚀",
        r"\n",
        r"\u00e9",
        r"\ud83d\ude80",
    ];
    for _ in 0..500 {
        let text: String = (0..20)
            .map(|_| random.choice(characters).unwrap())
            .collect();
        let source = format!("\"{text}\"");
        let job = Job {
            input: match random.bool() {
                true => Input::Text(source.encode_utf16().collect()),
                false => Input::Bytes(source.into()),
            },
            settings: Settings {
                options: scan_option::OPEN_STRINGS,
                ..Settings::default()
            },
            selection: Selection::default(),
        };
        // The closing quote comes by itself, so all the rest is shown before it.
        let mut left = job.input.len() - 1;
        let next_size = |_: &mut _| {
            let size = random.usize(1..30).min(left).max(1);
            left = left.saturating_sub(size);
            size
        };
        let outcome = READERS.with_borrow_mut(|readers| readers.plain.read(&job, next_size, true));
        let pieces = outcome
            .pieces
            .iter()
            .map(|piece| String::from_utf16(piece).unwrap());
        let expected: String = serde_json::from_str(&format!("\"{text}\"")).unwrap();
        assert_eq!(pieces.collect::<String>(), expected);
        assert_eq!(
            outcome.tokens,
            [Token::String(expected.encode_utf16().collect())]
        );
    }
}

#[test]
fn windows_that_are_full_of_one_thing_fit_the_tape() {
    let random = &mut Rng::with_seed(5);
    let nest = format!("{}{},", "[".repeat(200), "]".repeat(200));
    let runs = [
        ("[", "0,", "0]"),
        ("[", "[0],", "0]"),
        ("[", "\"\",", "0]"),
        ("[", "{\"\":0},", "0]"),
        ("[", &nest, "0]"),
        ("{", "\"é\":0,", "\"\":0}"),
        ("[\"", "🚀\\né", "\"]"),
        ("{\"", "k", "\":0}"),
        ("[0.", "1", "]"),
        ("[", "\n", "]"),
        ("[", "[[]],", "0]"),
    ];
    for (before, run, after) in runs {
        let document = [before, &run.repeat(WINDOW / run.len() + 2), after].concat();
        assert!(scan::check_document(&STRICT, document.as_bytes()));
        for _ in 0..8 {
            scan::check_document(&bytes(random, scan::HEADER), document.as_bytes());
        }
    }
}

#[test]
fn more_shapes_than_the_trie_holds_are_read_alike() {
    // Four ways on from each key, which is as many as the trie takes at first sight.
    let object = |index: usize| {
        let key = |level: usize| format!("\"{level}k{}\":0", index >> (2 * level) & 3);
        format!("{{{}}}", (0..14).map(key).collect::<Vec<_>>().join(","))
    };
    let objects: Vec<_> = (0..SHAPES * 3 / 4).map(object).collect();
    assert!(scan::check_document(
        &STRICT,
        format!("[{}]", objects.join(",")).as_bytes()
    ));
}

#[test]
fn values_are_written_as_the_reference_writes_them_and_read_back() {
    let random = &mut Rng::with_seed(6);
    for _ in 0..4000 {
        round_trip::check(&bytes(random, 400));
    }
}

#[test]
fn any_tape_is_refused_or_written_as_unicode() {
    let random = &mut Rng::with_seed(7);
    for _ in 0..4000 {
        any_tape::check(&bytes(random, 600));
    }
}
