//! Values that favour the edges of the scanner and the writer.

use super::choices::Choices;
use super::token::{Container, Token, units};

/// Few, so that shapes recur and keys repeat; some about as long as a block.
const KEYS: [&str; 16] = [
    "a",
    "b",
    "id",
    "",
    "0",
    "01",
    "2147483648",
    "é",
    "a/b",
    "\"",
    "__proto__",
    "constructor",
    "prototype",
    "a key that just fills a block",
    "a key that is longer than one block, 1",
    "a key that is longer than one block, 2",
];

/// Those above 0xFF include some whose low byte is a quote or a backslash.
const ODD_UNITS: [u16; 26] = [
    0, 8, 9, 10, 12, 13, 0x1F, 0x22, 0x26, 0x2F, 0x3C, 0x3E, 0x5C, 0x7F, 0x80, 0xFF, 0x122, 0x7FF,
    0x800, 0x2028, 0x2029, 0x805C, 0xD800, 0xDFFF, 0xFEFF, 0xFFFF,
];

/// One value, of a size that follows the number of choices.
pub fn value(choices: &mut Choices) -> Vec<Token> {
    let mut tokens = Vec::new();
    // Past the depth at which the scanner hands containers over in parts.
    let wrappers = choices.pick(&[1, 1, 1, 0, 0, 0, 2, 46]);
    tokens.resize(wrappers, Token::Open(Container::Array));
    add_value(choices, &mut tokens, 0);
    tokens.extend(vec![Token::Close(Container::Array); wrappers]);
    tokens
}

fn add_value(choices: &mut Choices, tokens: &mut Vec<Token>, depth: usize) {
    let token = match choices.below(if depth < 8 { 12 } else { 7 }) {
        0 => Token::Null,
        1 => Token::Boolean(choices.one_in(2)),
        2..=3 => Token::number(double(choices)),
        4..=5 => Token::String(text(choices)),
        6 => {
            let near = choices.pick(&[(1_i128 << 53) + 2, 1 << 63, 1 << 64, 10_i128.pow(19)]);
            let magnitude = near + choices.pick(&[0, -1, -2, 1, 1 << 100]);
            Token::BigInt((magnitude * choices.pick(&[1, -1])).to_string())
        }
        7..=8 => return add_container(choices, tokens, Container::Array, depth),
        _ => return add_container(choices, tokens, Container::Object, depth),
    };
    tokens.push(token);
}

fn add_container(choices: &mut Choices, tokens: &mut Vec<Token>, kind: Container, depth: usize) {
    tokens.push(Token::Open(kind));
    for _ in 0..choices.below(7) {
        if kind == Container::Object {
            tokens.push(Token::Key(match choices.one_in(8) {
                true => text(choices),
                false => units(choices.pick(&KEYS)),
            }));
        }
        add_value(choices, tokens, depth + 1);
    }
    tokens.push(Token::Close(kind));
}

pub fn double(choices: &mut Choices) -> f64 {
    let whole = |choices: &mut Choices| i64::from_le_bytes(choices.bytes()) >> choices.below(64);
    let near = |choices: &mut Choices, edge: f64| {
        choices.pick(&[edge, -edge, edge.next_up(), edge.next_down(), edge - 1.0])
    };
    match choices.below(7) {
        0 => choices.byte().cast_signed().into(),
        1 => whole(choices) as f64,
        2 => f64::from_le_bytes(choices.bytes()),
        3 | 4 => {
            let exponent = choices.byte().cast_signed() / 5;
            format!("{}e{exponent}", whole(choices)).parse().unwrap()
        }
        5 => {
            let power = format!("1e{}", choices.byte().cast_signed() / 5);
            near(choices, power.parse().unwrap())
        }
        _ => {
            let (int, safe) = (f64::from(i32::MAX) + 1.0, (1_u64 << 53) as f64);
            let edge = choices.pick(&[0.0, int, safe, f64::MIN_POSITIVE, f64::MAX, f64::NAN]);
            near(choices, edge)
        }
    }
}

pub fn text(choices: &mut Choices) -> Vec<u16> {
    let mut text = Vec::new();
    for _ in 0..choices.below(7) {
        match choices.below(6) {
            0 => text.extend(
                (0..choices.below(70)).map(|index| u16::from(b"the quick brown fox"[index % 19])),
            ),
            1 => text.push(choices.byte().into()),
            2 => text.push(u16::from_le_bytes(choices.bytes())),
            3 => text.extend(units(choices.pick(&["\u{10000}", "🚀", "\u{10FFFF}"]))),
            // Enough escapes to outgrow the slack in the writer's room.
            4 if choices.one_in(32) => text.extend([choices.pick(&ODD_UNITS); 400]),
            _ => text.push(choices.pick(&ODD_UNITS)),
        }
    }
    text
}
