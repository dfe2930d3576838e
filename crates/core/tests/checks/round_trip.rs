//! The writer on sound tapes: each instruction set and any cut into windows against the reference
//! writer, and then the scanner on what was written.

use ujson_core::decode;
use ujson_core::encode::{Layout, Settings, Workspace, Writer};
use ujson_core::simd::Level;
use ujson_core::tape::decode::scan_option;
use ujson_core::tape::encode::write_option;

use super::choices::Choices;
use super::encodings::Input;
use super::reader::{Job, READERS};
use super::reference_writer::Style;
use super::tape::Walker;
use super::token::Token;
use super::{documents, scan};

pub fn check(input: &[u8]) {
    let choices = &mut Choices(input);
    let (style, mut random) = (choose_style(choices), choices.random());
    let lines: Vec<_> = (0..choices.pick(&[1, 1, 3]))
        .map(|_| documents::value(choices))
        .collect();
    let spelled: Vec<_> = lines.iter().map(|line| style.spell(line)).collect();
    let expected = String::from_utf8(spelled.join(&b'\n')).unwrap();

    let mut writer = Writer::default();
    for level in Level::available() {
        let written = write(&mut writer, level, &style, &lines, &mut random);
        let written = String::from_utf8(written).unwrap();
        assert_eq!(written, expected, "{}, {style:?}", level.name());
    }
    for (tokens, text) in lines.iter().zip(spelled) {
        read_back(tokens, text, &style, &mut random);
    }
}

/// A document as it might be written, for the scanner's checks to start from.
pub fn document(choices: &mut Choices) -> Vec<u8> {
    choose_style(choices).spell(&documents::value(choices))
}

pub(super) fn choose_style(choices: &mut Choices) -> Style {
    let (long_item, long_key) = (" \t , \r ", " \t : \r ");
    let indents = [None, None, None, Some(""), Some("  "), Some("\t \t")];
    Style {
        settings: Settings {
            options: choices.byte().into(),
            precision: choices.byte().checked_sub(200).map_or(0, |n| n % 17 + 1),
        },
        layout: Layout {
            indent: choices.pick(&indents).map(Vec::from),
            item_separator: choices.pick(&[",", ",", ", ", "  , ", long_item]).into(),
            key_separator: choices.pick(&[":", ":", ": ", "  : ", long_key]).into(),
        },
        whole_numbers_are_floats: choices.one_in(4),
    }
}

/// Takes the output in parts of any size, as a stream would.
pub(super) fn write(
    writer: &mut Writer,
    level: Level,
    style: &Style,
    lines: &[Vec<Token>],
    random: &mut fastrand::Rng,
) -> Vec<u8> {
    let mut workspace = Workspace::new(level);
    let mut walker = Walker::new(&mut workspace, random);
    for (index, line) in lines.iter().enumerate() {
        if index > 0 {
            walker.end_line();
        }
        walker.walk(line, style.whole_numbers_are_floats);
    }
    writer.set_layout(style.layout.clone());
    writer.start(style.settings);
    let mut written = Vec::new();
    for window in walker.windows {
        window.write(writer, &mut workspace).unwrap();
        let count = random.usize(..=writer.output.pending().len());
        written.extend(&writer.output.pending()[..count]);
        writer.output.consume(count);
    }
    written.extend(writer.output.pending());
    written
}

fn read_back(tokens: &[Token], text: Vec<u8>, style: &Style, random: &mut fastrand::Rng) {
    let job = Job {
        input: Input::Bytes(text),
        settings: decode::Settings {
            options: scan_option::ALLOW_NAN,
            max_depth: scan::MAX_DEPTH,
            ..decode::Settings::default()
        },
        selection: Default::default(),
    };
    let outcome = READERS.with_borrow_mut(|readers| {
        let level = random.usize(..readers.by_level.len());
        readers.by_level[level].read_whole(&job)
    });
    assert_eq!(outcome.error, None, "{job:?}");
    assert_eq!(outcome.tokens.len(), tokens.len(), "{job:?}");
    let is_ecmascript = style.settings.has(write_option::ECMASCRIPT_NUMBERS);
    let is_rounded =
        style.settings.precision > 0 || style.settings.has(write_option::DECIMAL_PLACES);
    for (written, read) in tokens.iter().zip(outcome.tokens) {
        match (written, &read) {
            // Rounded on purpose; the spelling has been compared.
            (Token::Number(_), _) if is_rounded => {}
            // ECMAScript spells a large float like an integer, and zero without a sign.
            (Token::Number(bits), Token::BigInt(digits)) if is_ecmascript => {
                assert_eq!(digits.parse(), Ok(f64::from_bits(*bits)));
            }
            (Token::Number(bits), Token::Number(0)) if is_ecmascript => {
                assert_eq!(f64::from_bits(*bits), 0.0);
            }
            _ => assert_eq!(*written, read, "{job:?}"),
        }
    }
}
