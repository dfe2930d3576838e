//! The text that the writer owes for some tokens, worked out in the plainest way.

use ujson_core::encode::{Layout, Settings};
use ujson_core::tape::encode::write_option as option;

use super::token::{Container, MAX_SAFE_INTEGER, Token};

#[derive(Debug)]
pub struct Style {
    pub settings: Settings,
    pub layout: Layout,
    pub whole_numbers_are_floats: bool,
}

impl Style {
    pub fn spell(&self, tokens: &[Token]) -> Vec<u8> {
        let (mut text, mut depth, mut previous) = (Vec::new(), 0, None);
        let new_line = |text: &mut Vec<u8>, depth| {
            if let Some(indent) = &self.layout.indent {
                text.push(b'\n');
                text.extend(indent.repeat(depth));
            }
        };
        for token in tokens {
            depth -= usize::from(matches!(token, Token::Close(_)));
            match (previous.replace(token), token) {
                (None, _) | (Some(Token::Open(_)), Token::Close(_)) => {}
                (Some(Token::Key(_)), _) => text.extend(&self.layout.key_separator),
                (Some(Token::Open(_)), _) | (_, Token::Close(_)) => new_line(&mut text, depth),
                _ => {
                    text.extend(&self.layout.item_separator);
                    new_line(&mut text, depth);
                }
            }
            depth += usize::from(matches!(token, Token::Open(_)));
            text.extend(self.token(token).bytes());
        }
        text
    }

    pub fn token(&self, token: &Token) -> String {
        match token {
            Token::Open(Container::Array) => "[".into(),
            Token::Open(Container::Object) => "{".into(),
            Token::Close(Container::Array) => "]".into(),
            Token::Close(Container::Object) => "}".into(),
            Token::Key(text) | Token::String(text) => self.string(text),
            Token::Null => "null".into(),
            Token::Boolean(value) => value.to_string(),
            Token::Number(bits) => self.number(f64::from_bits(*bits)),
            Token::BigInt(digits) => digits.clone(),
            other => panic!("{other:?} cannot be written"),
        }
    }

    /// Whether the options keep a character out of the output.
    pub fn forbids(&self, character: char) -> bool {
        let has = |options| self.settings.has(options);
        match character {
            '<' | '>' | '&' => has(option::ESCAPE_HTML),
            '\u{2028}' | '\u{2029}' => has(option::ESCAPE_HTML | option::ENSURE_ASCII),
            '\x7F' => has(option::ESCAPE_DELETE),
            _ => !character.is_ascii() && has(option::ENSURE_ASCII),
        }
    }

    fn string(&self, units: &[u16]) -> String {
        let escape = |unit: &u16| format!("\\u{unit:04x}");
        let mut text = String::from('"');
        for character in char::decode_utf16(units.iter().copied()) {
            match character {
                Err(lone) => text += &escape(&lone.unpaired_surrogate()),
                Ok('/') if self.settings.has(option::ESCAPE_SLASHES) => text += "\\/",
                Ok(character) if self.forbids(character) => {
                    text.extend(character.encode_utf16(&mut [0; 2]).iter().map(escape));
                }
                Ok(character @ ('"' | '\\' | ..' ')) => {
                    let quoted = serde_json::to_string(&character).unwrap();
                    text += &quoted[1..quoted.len() - 1];
                }
                Ok(character) => text.push(character),
            }
        }
        text + "\""
    }

    fn number(&self, value: f64) -> String {
        if !value.is_finite() {
            return value.to_string().replace("inf", "Infinity");
        }
        let is_negative_zero = value == 0.0 && value.is_sign_negative();
        let is_integer = value.fract() == 0.0 && value.abs() <= MAX_SAFE_INTEGER;
        if is_integer && !is_negative_zero && !self.whole_numbers_are_floats {
            return value.to_string();
        }
        let is_ecmascript = self.settings.has(option::ECMASCRIPT_NUMBERS);
        let magnitude = self.round(value.abs());
        let is_signed = value.is_sign_negative() && (magnitude > 0.0 || !is_ecmascript);
        let sign = if is_signed { "-" } else { "" };
        let (digits, exponent) = shortest(magnitude);

        // Python's repr, and ECMA-262's Number::toString.
        let (plain, suffix) = match is_ecmascript {
            true => (-6..21, ""),
            false => (-4..16, ".0"),
        };
        let places = exponent.unsigned_abs();
        if !plain.contains(&exponent) {
            let point = if digits.len() > 1 { "." } else { "" };
            let width = 2 + usize::from(self.settings.has(option::PAD_EXPONENT));
            let (first, rest) = digits.split_at(1);
            format!("{sign}{first}{point}{rest}e{exponent:+0width$}")
        } else if exponent < 0 {
            format!("{sign}0.{}{digits}", "0".repeat(places - 1))
        } else if digits.len() > places + 1 {
            format!("{sign}{}.{}", &digits[..=places], &digits[places + 1..])
        } else {
            format!("{sign}{digits:0<width$}{suffix}", width = places + 1)
        }
    }

    fn round(&self, value: f64) -> f64 {
        if self.settings.has(option::DECIMAL_PLACES) {
            let places = usize::from(self.settings.precision);
            return format!("{value:.places$}").parse().unwrap();
        }
        let Some(decimals) = usize::from(self.settings.precision).checked_sub(1) else {
            return value;
        };
        let rounded: f64 = format!("{value:.decimals$e}").parse().unwrap();
        if rounded.is_finite() { rounded } else { value }
    }
}

/// The shortest digits, and the power of ten of the first. They are serde_json's, since the
/// standard library breaks a tie upwards, where Python and ECMAScript take the even digit.
fn shortest(magnitude: f64) -> (String, isize) {
    if magnitude == 0.0 {
        return ("0".into(), 0);
    }
    let text = serde_json::to_string(&magnitude).unwrap();
    let digits = text.split('e').next().unwrap().replace('.', "");
    let scientific = format!("{magnitude:e}");
    let exponent = scientific.split_once('e').unwrap().1.parse().unwrap();
    (digits.trim_matches('0').into(), exponent)
}
