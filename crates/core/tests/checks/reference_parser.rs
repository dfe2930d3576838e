//! RFC 8259 and our options by plain recursion. It shares nothing with the scanner, and unlike
//! serde_json it knows lone surrogates, big integers and the options.

use std::collections::HashSet;

use ujson_core::decode::Settings;
use ujson_core::tape::decode::scan_option as option;

use super::token::{Container, MAX_SAFE_INTEGER, Token, units, values};

/// What the scanner must deliver, or nothing if it must refuse.
pub fn parse(text: &[u16], settings: Settings, pointer: Option<&str>) -> Option<Vec<Token>> {
    let mut parser = Parser {
        text,
        at: 0,
        settings,
        tokens: Vec::new(),
        item_depth: pointer.map_or(0, |pointer| pointer.matches('/').count() + 1),
        item_sizes: Vec::new(),
    };
    parser.documents()?;
    if settings.has(option::CHECK_ONLY) {
        return Some(Vec::new());
    }
    let tokens = &parser.tokens[..];
    let items = pointer.map_or(Some(tokens), |pointer| select(tokens, pointer))?;
    let is_too_large = |&(first, size): &(usize, usize)| {
        let is_selected = items.as_ptr_range().contains(&&raw const tokens[first]);
        is_selected && size as u64 > settings.max_item_bytes
    };
    (!parser.item_sizes.iter().any(is_too_large)).then(|| items.to_vec())
}

/// The items of the array at a JSON Pointer. Of repeated keys, a stream can only take the first.
fn select<'a>(mut value: &'a [Token], pointer: &str) -> Option<&'a [Token]> {
    let inside = |container: &'a [Token]| &container[1..container.len() - 1];
    for segment in pointer.split('/').skip(1) {
        let key = [Token::Key(units(
            &segment.replace("~1", "/").replace("~0", "~"),
        ))];
        value = match value[0] {
            Token::Open(Container::Array) => {
                *values(inside(value)).get(segment.parse::<usize>().ok()?)?
            }
            Token::Open(Container::Object) => {
                let members = values(inside(value));
                members.chunks(2).find(|member| member[0] == key)?[1]
            }
            _ => return None,
        };
    }
    (value[0] == Token::Open(Container::Array)).then(|| inside(value))
}

struct Parser<'a> {
    text: &'a [u16],
    at: usize,
    settings: Settings,
    tokens: Vec<Token>,
    /// For each value at this depth: the index of its first token, and its size as UTF-8.
    item_depth: usize,
    item_sizes: Vec<(usize, usize)>,
}

impl Parser<'_> {
    fn documents(&mut self) -> Option<()> {
        loop {
            self.skip_whitespace();
            let is_blank = matches!(self.text.get(self.at), None | Some(0x0A));
            if !(is_blank && self.settings.has(option::LINES)) {
                self.value(0, false)?;
            }
            if !self.eat("\n") {
                return (self.at == self.text.len()).then_some(());
            }
        }
    }

    fn eat(&mut self, word: &str) -> bool {
        let rest = self.text[self.at..].iter().copied();
        let is_there = rest.take(word.len()).eq(word.bytes().map(u16::from));
        self.at += if is_there { word.len() } else { 0 };
        is_there
    }

    fn next(&mut self) -> Option<u16> {
        self.at += 1;
        self.text.get(self.at - 1).copied()
    }

    fn skip_whitespace(&mut self) {
        while let Some(&unit @ (0x09 | 0x0A | 0x0D | 0x20)) = self.text.get(self.at)
            && !(unit == 0x0A && self.settings.has(option::LINES))
        {
            self.at += 1;
        }
    }

    fn value(&mut self, depth: usize, is_constructor: bool) -> Option<()> {
        self.skip_whitespace();
        let (start, first) = (self.at, self.tokens.len());
        if self.eat("[") {
            self.container(Container::Array, "]", depth + 1, false)?;
        } else if self.eat("{") {
            self.container(Container::Object, "}", depth + 1, is_constructor)?;
        } else {
            let token = self.primitive()?;
            self.tokens.push(token);
            if self.settings.has(option::SOURCES) {
                self.tokens.push(Token::Source(start, self.at));
            }
        }
        if depth == self.item_depth {
            let size = String::from_utf16_lossy(&self.text[start..self.at]).len();
            self.item_sizes.push((first, size));
        }
        self.skip_whitespace();
        Some(())
    }

    fn container(
        &mut self,
        kind: Container,
        close: &str,
        depth: usize,
        is_constructor: bool,
    ) -> Option<()> {
        (depth <= self.settings.max_depth).then_some(())?;
        self.tokens.push(Token::Open(kind));
        self.skip_whitespace();
        let (mut keys, mut is_first) = (HashSet::new(), true);
        while !self.eat(close) {
            (std::mem::take(&mut is_first) || self.eat(",")).then_some(())?;
            match kind {
                Container::Array => self.value(depth, false)?,
                Container::Object => self.member(&mut keys, depth, is_constructor)?,
            }
        }
        self.tokens.push(Token::Close(kind));
        Some(())
    }

    fn member(
        &mut self,
        keys: &mut HashSet<Vec<u16>>,
        depth: usize,
        in_constructor: bool,
    ) -> Option<()> {
        self.skip_whitespace();
        self.eat("\"").then_some(())?;
        let key = self.string()?;
        let is = |name: &str| key.iter().copied().eq(name.encode_utf16());
        let pollutes = is("__proto__") || in_constructor && is("prototype");
        if self.settings.has(option::REFUSE_PROTO_KEYS) && pollutes
            || self.settings.has(option::REFUSE_DUPLICATE_KEYS) && !keys.insert(key.clone())
        {
            return None;
        }
        let is_constructor = is("constructor");
        self.tokens.push(Token::Key(key));
        self.skip_whitespace();
        self.eat(":").then_some(())?;
        self.value(depth, is_constructor)
    }

    fn primitive(&mut self) -> Option<Token> {
        let allows_nan = self.settings.has(option::ALLOW_NAN);
        Some(match () {
            () if self.eat("\"") => Token::String(self.string()?),
            () if self.eat("null") => Token::Null,
            () if self.eat("true") => Token::Boolean(true),
            () if self.eat("false") => Token::Boolean(false),
            () if allows_nan && self.eat("NaN") => Token::number(f64::NAN),
            () if allows_nan && self.eat("Infinity") => Token::number(f64::INFINITY),
            () if allows_nan && self.eat("-Infinity") => Token::number(f64::NEG_INFINITY),
            () => self.number()?,
        })
    }

    fn string(&mut self) -> Option<Vec<u16>> {
        let mut text = Vec::new();
        loop {
            text.push(match self.next()? {
                0x22 => return Some(text),
                0x5C => self.escape()?,
                0x0A if self.settings.has(option::LINES) => return None,
                ..0x20 if !self.settings.has(option::LENIENT) => return None,
                unit => unit,
            });
        }
    }

    fn escape(&mut self) -> Option<u16> {
        Some(match u8::try_from(self.next()?).ok()? {
            same @ (b'"' | b'\\' | b'/') => same.into(),
            b'b' => 0x08,
            b't' => 0x09,
            b'n' => 0x0A,
            b'f' => 0x0C,
            b'r' => 0x0D,
            b'u' => (0..4).try_fold(0, |unit, _| {
                let digit = char::from_u32(self.next()?.into())?.to_digit(16)?;
                Some(unit * 16 + u16::try_from(digit).ok()?)
            })?,
            _ => return None,
        })
    }

    fn digits(&mut self) -> String {
        let start = self.at;
        while matches!(self.text.get(self.at), Some(0x30..=0x39)) {
            self.at += 1;
        }
        String::from_utf16_lossy(&self.text[start..self.at])
    }

    fn number(&mut self) -> Option<Token> {
        let sign = if self.eat("-") { "-" } else { "" };
        let whole = self.digits();
        let fraction = self.eat(".").then(|| self.digits());
        let is_valid = match self.settings.has(option::LENIENT) {
            true => {
                !whole.is_empty()
                    || sign == "-" && fraction.as_ref().is_some_and(|digits| !digits.is_empty())
            }
            false => {
                matches!(whole.as_bytes(), [b'0'] | [b'1'..=b'9', ..])
                    && fraction.as_deref() != Some("")
            }
        };
        is_valid.then_some(())?;
        let start = self.at;
        if self.eat("e") || self.eat("E") {
            let _ = self.eat("+") || self.eat("-");
            (!self.digits().is_empty()).then_some(())?;
        }
        let exponent = String::from_utf16_lossy(&self.text[start..self.at]);
        let whole = format!("{:0>1}", whole.trim_start_matches('0'));
        let fraction = fraction.map_or(String::new(), |digits| format!(".{digits:0>1}"));
        let text = format!("{sign}{whole}{fraction}{exponent}");
        let value: f64 = text.parse().unwrap();

        let has = |options| self.settings.has(options);
        let is_float = !fraction.is_empty() || !exponent.is_empty();
        Some(match () {
            () if is_float && has(option::FLOAT_HOOK) => Token::ForFloatHook(text),
            () if is_float => Token::number(value),
            () if whole.len() > self.settings.max_int_digits => return None,
            () if has(option::INT_HOOK) => Token::ForIntHook(text),
            () if value.abs() <= MAX_SAFE_INTEGER => Token::number(value),
            () if has(option::BIG_INTS_AS_NUMBERS) => Token::number(value),
            () if has(option::BIG_INTS_AS_STRINGS) => Token::String(units(&text)),
            () => Token::BigInt(text),
        })
    }
}
