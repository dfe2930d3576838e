//! RFC 8259 and our options by plain recursion. It shares nothing with the scanner, and unlike
//! serde_json it knows lone surrogates, big integers and the options.

use std::collections::{HashMap, HashSet};

use ujson_core::decode::Settings;
use ujson_core::tape::decode::scan_option as option;

use super::paths::{Find, Selection};
use super::token::{Container, MAX_SAFE_INTEGER, Token, as_array, units};

#[derive(Debug, Default, PartialEq)]
pub struct Reading {
    pub tokens: Vec<Token>,
    /// For each bad line, the number of tokens before it.
    pub bad_lines: Vec<usize>,
}

/// What the scanner must deliver, or nothing if it must refuse.
pub fn parse(text: &[u16], settings: Settings, selection: &Selection) -> Option<Reading> {
    let mut parser = Parser {
        text,
        at: 0,
        line_start: 0,
        is_in_comment: false,
        has_read_document: false,
        starts_with_separator: false,
        has_passed_separator: false,
        settings,
        tokens: Vec::new(),
        sizes: HashMap::new(),
        numbers: HashMap::new(),
    };
    let mut reading = Reading::default();
    loop {
        match parser.next_document(selection) {
            Some(tokens) => reading.tokens.extend(tokens),
            None if settings.has(option::SKIP_BAD_LINES) => {
                reading.bad_lines.push(reading.tokens.len());
                let line = text[parser.line_start..]
                    .iter()
                    .take_while(|&&unit| unit != LF);
                (parser.at, parser.is_in_comment) = (parser.line_start + line.count(), false);
            }
            None => return None,
        }
        if parser.at >= text.len() {
            return Some(reading);
        }
    }
}

const LF: u16 = 0x0A;

struct Parser<'a> {
    text: &'a [u16],
    /// Past the end, once something has failed for lack of more text.
    at: usize,
    line_start: usize,
    /// Whether `at` is in a block comment, as it is when a line ends there.
    is_in_comment: bool,
    has_read_document: bool,
    starts_with_separator: bool,
    has_passed_separator: bool,
    settings: Settings,
    tokens: Vec<Token>,
    /// The size of each value as UTF-8, by the index of its first token.
    sizes: HashMap<usize, usize>,
    /// The text of each number, by the index of its token.
    numbers: HashMap<usize, String>,
}

impl Parser<'_> {
    /// Reads the whole input, or its next line, or the next of several documents.
    fn next_document(&mut self, selection: &Selection) -> Option<Vec<Token>> {
        let is_sequence = self.settings.has(option::LINES | option::MULTIPLE_VALUES);
        self.tokens.clear();
        self.numbers.clear();
        if self.settings.has(option::LINES) && self.eat("\n") {
            self.line_start = self.at;
        }
        self.skip_whitespace();
        loop {
            match self.text.get(self.at) {
                Some(0x1E) if self.settings.has(option::MULTIPLE_VALUES) => {
                    self.starts_with_separator |= !self.has_read_document;
                    self.has_passed_separator = true;
                }
                Some(0xFEFF) if is_sequence && !self.settings.has(option::PLAIN_UTF8) => {}
                _ => break,
            }
            self.at += 1;
            self.skip_whitespace();
        }
        if is_sequence && self.is_at_line_end() {
            return Some(Vec::new());
        }
        if self.value(0, false).is_none() {
            return (self.is_cut() && self.has_read_document).then(Vec::new);
        }
        let delivered = self.deliver(selection)?;
        self.has_read_document = true;
        let has_ended = self.settings.has(option::MULTIPLE_VALUES) && self.at <= self.text.len();
        (has_ended || self.is_at_line_end() || self.is_cut()).then_some(delivered)
    }

    fn deliver(&self, selection: &Selection) -> Option<Vec<Token>> {
        let mut delivered = Vec::new();
        if self.settings.has(option::CHECK_ONLY) {
            return Some(delivered);
        }
        for (path, item) in selection.items(&self.tokens)? {
            let first = self.index_of(&item[0]);
            (self.sizes[&first] as u64 <= self.settings.max_item_bytes).then_some(())?;
            if let Find::Matches(_) = selection.find {
                delivered.extend(as_array(&path));
            }
            let mut converted = item.to_vec();
            for (token, path) in selection.converted(item) {
                let index = self.index_of(token);
                let text = match (self.numbers.get(&index), token) {
                    (Some(number), _) => units(number),
                    (None, Token::String(text)) => text.clone(),
                    _ => continue,
                };
                converted[index - first] = Token::ForConverter(path, text);
            }
            delivered.extend(selection.picked(&converted));
        }
        Some(delivered)
    }

    fn index_of(&self, token: &Token) -> usize {
        (std::ptr::from_ref(token).addr() - self.tokens.as_ptr().addr()) / size_of::<Token>()
    }

    fn is_at_line_end(&self) -> bool {
        self.at == self.text.len() || self.text.get(self.at) == Some(&LF)
    }

    /// Whether the text has run out, and that is allowed.
    fn is_cut(&self) -> bool {
        self.settings.has(option::PARTIAL) && self.at > self.text.len()
    }

    /// Passes `word`, or fails. If the text ends within it, that counts as running out.
    fn expect(&mut self, word: &str) -> Option<()> {
        let rest = self.text.get(self.at..).unwrap_or_default();
        if rest.len() < word.len() && units(word).starts_with(rest) {
            self.at = self.text.len() + 1;
        }
        self.eat(word).then_some(())
    }

    fn eat(&mut self, word: &str) -> bool {
        let rest = self.text.iter().skip(self.at).copied();
        let is_there = rest.take(word.len()).eq(word.bytes().map(u16::from));
        self.at += if is_there { word.len() } else { 0 };
        is_there
    }

    fn next(&mut self) -> Option<u16> {
        self.at += 1;
        self.text.get(self.at - 1).copied()
    }

    fn skip_whitespace(&mut self) {
        let has_comments = self.settings.has(option::COMMENTS);
        loop {
            match self.text.get(self.at) {
                Some(&LF) if self.settings.has(option::LINES) => return,
                None => return self.at += usize::from(self.is_in_comment),
                _ if self.is_in_comment && self.eat("*/") => self.is_in_comment = false,
                _ if self.is_in_comment => self.at += 1,
                Some(0x09 | &LF | 0x0D | 0x20) => self.at += 1,
                _ if has_comments && self.eat("/*") => self.is_in_comment = true,
                _ if has_comments && self.expect("//").is_some() => {
                    while !matches!(self.text.get(self.at), None | Some(&LF | 0x0D)) {
                        self.at += 1;
                    }
                }
                _ => return,
            }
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
            let token = self.primitive(depth)?;
            let source = token.source(start, self.at);
            self.tokens.push(token);
            self.tokens
                .extend(source.filter(|_| self.settings.has(option::SOURCES)));
        }
        let source = &self.text[start..self.at.min(self.text.len())];
        self.sizes
            .insert(first, String::from_utf16_lossy(source).len());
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
        let mut keys = HashSet::new();
        let mut is_open = !self.eat(close);
        while is_open {
            let before = self.tokens.len();
            let member = match kind {
                Container::Array => self.value(depth, false),
                Container::Object => self.member(&mut keys, depth, is_constructor),
            };
            if member.is_none() {
                self.tokens.truncate(before);
            } else if self.eat(close) {
                break;
            }
            if member.and_then(|()| self.expect(",")).is_none() {
                self.is_cut().then_some(())?;
                break;
            }
            self.skip_whitespace();
            is_open = !(self.settings.has(option::TRAILING_COMMAS) && self.eat(close));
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
        self.expect("\"")?;
        let key = self.string(false)?;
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
        self.expect(":")?;
        self.value(depth, is_constructor)
    }

    fn primitive(&mut self, depth: usize) -> Option<Token> {
        let allows_nan = self.settings.has(option::ALLOW_NAN);
        let literals = [
            ("null", Token::Null),
            ("true", Token::Boolean(true)),
            ("false", Token::Boolean(false)),
            ("NaN", Token::number(f64::NAN)),
            ("Infinity", Token::number(f64::INFINITY)),
            ("-Infinity", Token::number(f64::NEG_INFINITY)),
        ];
        if self.eat("\"") {
            let keeps_cut = self.settings.has(option::TRAILING_STRINGS);
            return self.string(keeps_cut).map(Token::String);
        }
        let mut literals = literals.into_iter().take(if allows_nan { 6 } else { 3 });
        let token = match literals.find(|(name, _)| self.expect(name).is_some()) {
            Some((_, token)) => token,
            None => self.number()?,
        };
        let Some(&next) = self.text.get(self.at) else {
            let may_be_cut = self.must_be_followed_by_space(depth);
            return (!may_be_cut || self.settings.has(option::PARTIAL)).then_some(token);
        };
        let is_among = |bytes: &[u8]| bytes.iter().any(|&byte| next == u16::from(byte));
        let is_space = is_among(b" \t\r\n") || self.settings.has(option::COMMENTS) && next == 0x2F;
        let is_over = if self.must_be_followed_by_space(depth) {
            is_space
        } else if depth == 0 && self.settings.has(option::MULTIPLE_VALUES) {
            is_space || is_among(b"\x1E[]{}\"")
        } else {
            !is_among(b"+-.") && !u8::try_from(next).is_ok_and(|byte| byte.is_ascii_alphanumeric())
        };
        is_over.then_some(token)
    }

    /// Whether the primitive just read is a top-level number in an RFC 7464 sequence.
    fn must_be_followed_by_space(&self, depth: usize) -> bool {
        let is_between = self.has_passed_separator && self.text.get(self.at) == Some(&0x1E);
        let is_record = self.starts_with_separator || is_between;
        depth == 0 && is_record && self.numbers.contains_key(&self.tokens.len())
    }

    fn string(&mut self, keeps_cut: bool) -> Option<Vec<u16>> {
        let mut text = Vec::new();
        if self.characters(&mut text).is_none() {
            (keeps_cut && self.is_cut()).then_some(())?;
            text.pop_if(|last| matches!(last, 0xD800..0xDC00));
        }
        Some(text)
    }

    fn characters(&mut self, text: &mut Vec<u16>) -> Option<()> {
        loop {
            text.push(match self.next()? {
                0x22 => return Some(()),
                0x5C => self.escape()?,
                LF if self.settings.has(option::LINES) => return None,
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
        let rest = self.text.iter().skip(self.at);
        let digits =
            rest.map_while(|&unit| char::from_u32(unit.into()).filter(char::is_ascii_digit));
        let digits: String = digits.collect();
        self.at += digits.len();
        digits
    }

    /// Fails where a digit is missing.
    fn lack_digit<T>(&mut self) -> Option<T> {
        self.at += usize::from(self.at == self.text.len());
        None
    }

    fn number(&mut self) -> Option<Token> {
        let sign = if self.eat("-") { "-" } else { "" };
        let whole = self.digits();
        let is_lenient = self.settings.has(option::LENIENT);
        if whole.is_empty() && !(is_lenient && sign == "-" && self.text.get(self.at) == Some(&0x2E))
        {
            return self.lack_digit();
        }
        (is_lenient || whole == "0" || !whole.starts_with('0')).then_some(())?;
        let fraction = self.eat(".").then(|| self.digits());
        if fraction.as_deref() == Some("") && (!is_lenient || whole.is_empty()) {
            return self.lack_digit();
        }
        let start = self.at;
        if self.eat("e") || self.eat("E") {
            let _ = self.eat("+") || self.eat("-");
            if self.digits().is_empty() {
                return self.lack_digit();
            }
        }
        let exponent = String::from_utf16_lossy(&self.text[start..self.at]);
        let whole = format!("{:0>1}", whole.trim_start_matches('0'));
        let fraction = fraction.map_or(String::new(), |digits| format!(".{digits:0>1}"));
        let text = format!("{sign}{whole}{fraction}{exponent}");
        let value: f64 = text.parse().unwrap();
        self.numbers.insert(self.tokens.len(), text.clone());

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
