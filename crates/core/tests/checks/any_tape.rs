//! The writer on any tape, since JS can hand it anything. It may refuse, or write text that is not
//! JSON; but each instruction set does the same, the text is Unicode that keeps the options'
//! promises, and the next output is right.

use ujson_core::encode::{Error, Workspace, Writer};
use ujson_core::simd::Level;

use super::choices::Choices;
use super::reference_writer::Style;
use super::tape::Window;
use super::token::{Container, Token, units};
use super::{documents, round_trip};

pub fn check(input: &[u8]) {
    let choices = &mut Choices(input);
    let mut style = round_trip::choose_style(choices);
    style.settings.precision = choices.byte().saturating_sub(128) * 2;
    let mut random = choices.random();
    let keys = [(); 3].map(|()| documents::text(choices));
    let mut windows = Vec::new();
    while !choices.is_spent() && windows.len() < 8 {
        windows.push(Window::arbitrary(choices));
    }

    let mut writer = Writer::default();
    let mut scalar = None;
    for level in Level::available() {
        let outcome = write(&mut writer, level, &style, &keys, &windows);
        let expected = scalar.get_or_insert_with(|| outcome.clone());
        assert_eq!(outcome, *expected, "{}, {windows:?}", level.name());

        let next = vec![
            Token::Open(Container::Array),
            Token::String(units("next")),
            Token::Null,
            Token::Close(Container::Array),
        ];
        let expected = style.spell(&next);
        let written = round_trip::write(&mut writer, level, &style, &[next], &mut random);
        assert_eq!(written, expected, "after {windows:?}");
    }
}

fn write(
    writer: &mut Writer,
    level: Level,
    style: &Style,
    keys: &[Vec<u16>],
    windows: &[Window],
) -> (Result<(), Error>, String) {
    let mut workspace = Workspace::new(level);
    for key in keys {
        workspace.define_key(key);
    }
    writer.set_layout(style.layout.clone());
    writer.start(style.settings);
    let result = windows
        .iter()
        .try_for_each(|window| window.write(writer, &mut workspace));

    let text = String::from_utf8(writer.output.pending().into()).unwrap();
    assert_eq!(
        writer.text(Level::choose(None)).unwrap().to_units(),
        units(&text)
    );
    let forbidden = text.chars().find(|&character| style.forbids(character));
    assert_eq!(forbidden, None, "{style:?}, {windows:?}");
    (result, text)
}
