//! All that the checks know of the two tapes' formats.

use std::ops::Range;

use ujson_core::decode::{Scanned, TextRef, Workspace};
use ujson_core::encode;
use ujson_core::tape::decode::{constant, numeral, slot};
use ujson_core::tape::encode::{
    entry, is_double, literal, payload_of, size_field_of, tag_of, tagged,
};

use super::choices::Choices;
use super::documents;
use super::token::{Container, Token, units};

/// The keys of each shape by its id, as the scanner has announced them.
#[derive(Default)]
pub struct Shapes {
    generation: Option<usize>,
    keys: Vec<Vec<Vec<u16>>>,
}

/// Turns the scanner's windows into tokens, as the builder in JS turns them into values.
#[derive(Default)]
pub struct Builder {
    pub tokens: Vec<Token>,
    open: Vec<Container>,
    expects_key: bool,
}

pub struct Records<'a> {
    tape: &'a [u64],
    pool: &'a [u8],
    strings: Vec<TextRef<'a>>,
    shapes: &'a Shapes,
    steps: &'a [u64],
}

impl<'a> Records<'a> {
    pub fn new(
        tape: &'a [u64],
        scanned: &Scanned,
        workspace: &'a Workspace,
        shapes: &'a mut Shapes,
    ) -> Self {
        let generation = Some(workspace.shape_generation());
        if shapes.generation != generation {
            (shapes.generation, shapes.keys) = (generation, vec![Vec::new()]);
        }
        let strings: Vec<_> = workspace.strings().collect();
        let parents = &tape[scanned.sections.first_definition..scanned.sections.first_step];
        for (index, &parent) in parents.iter().enumerate() {
            let mut keys = shapes.keys[payload_of(parent) as usize].clone();
            keys.push(strings[scanned.sections.first_key_string + index].to_units());
            shapes.keys.push(keys);
        }
        Self {
            tape: &tape[..scanned.sections.first_definition],
            pool: workspace.pool(),
            strings,
            shapes,
            steps: &tape[scanned.sections.first_step..scanned.sections.end],
        }
    }

    fn range(slot: u64, len: usize) -> Range<usize> {
        payload_of(slot) as usize..payload_of(slot) as usize + len
    }

    fn members(&self, slot: u64) -> &[u64] {
        let members = &self.tape[Self::range(slot, size_field_of(slot).into())];
        match tag_of(slot) {
            slot::INT_ARRAY => assert!(members.iter().all(|&item| tag_of(item) == slot::INT)),
            slot::FLOAT_ARRAY => assert!(members.iter().copied().all(is_double)),
            _ => {}
        }
        members
    }

    pub fn text_at(&self, index: usize) -> Vec<u16> {
        self.text(self.tape[index])
    }

    fn text(&self, slot: u64) -> Vec<u16> {
        let size = usize::from(size_field_of(slot));
        match tag_of(slot) {
            slot::POOLED => TextRef::Latin1(&self.pool[Self::range(slot, size)]).to_units(),
            slot::STRING => self.strings[payload_of(slot) as usize].to_units(),
            slot::KEY => self.shapes.keys[size].last().unwrap().clone(),
            slot::INT => units(&payload_of(slot).cast_signed().to_string()),
            tag => panic!("a slot with tag {tag} is no text"),
        }
    }
}

impl Builder {
    pub fn follow(&mut self, records: &Records, steps: Range<usize>) {
        for &step in &records.steps[steps] {
            match tag_of(step) {
                slot::OPEN if payload_of(step) == 1 => self.open(Container::Object),
                slot::OPEN => self.open(Container::Array),
                slot::CLOSE => (0..=payload_of(step)).for_each(|_| self.close()),
                tag => {
                    let in_object = self.open.last() == Some(&Container::Object);
                    assert_eq!(tag == slot::LISTED, in_object, "a part of the wrong kind");
                    self.add_members(records, step);
                }
            }
        }
    }

    fn open(&mut self, container: Container) {
        assert!(!self.expects_key, "a container in place of a key");
        self.tokens.push(Token::Open(container));
        self.open.push(container);
        self.expects_key = container == Container::Object;
    }

    fn close(&mut self) {
        let container = self.open.pop().expect("nothing is open");
        self.tokens.pop_if(|last| matches!(last, Token::Key(_)));
        self.add(Token::Close(container));
    }

    fn add(&mut self, token: Token) {
        let is_key = matches!(token, Token::Key(_));
        self.expects_key = !is_key && self.open.last() == Some(&Container::Object);
        self.tokens.push(token);
    }

    fn add_members(&mut self, records: &Records, slot: u64) {
        for &member in records.members(slot) {
            match self.expects_key {
                true => self.add(Token::Key(records.text(member))),
                false => self.add_value(records, member),
            }
        }
    }

    fn add_value(&mut self, records: &Records, slot: u64) {
        if is_double(slot) {
            return self.add(Token::number(f64::from_bits(slot)));
        }
        let record = |len| &records.tape[Records::range(slot, len)];
        match tag_of(slot) {
            slot::INT => self.add(Token::number(payload_of(slot).cast_signed().into())),
            slot::POOLED | slot::STRING => self.add(Token::String(records.text(slot))),
            slot::CONSTANT => self.add(match payload_of(slot) {
                constant::NULL => Token::Null,
                constant::FALSE => Token::Boolean(false),
                constant::TRUE => Token::Boolean(true),
                other => panic!("unknown constant {other}"),
            }),
            slot::BIG_INT => self.add(Token::BigInt(record(1)[0].cast_signed().to_string())),
            slot::NUMERAL => {
                let units = records.text(record(1)[0]);
                let text = String::from_utf16_lossy(&units);
                self.add(match size_field_of(slot) {
                    numeral::BIG_INT => Token::BigInt(text),
                    numeral::INT_HOOK => Token::ForIntHook(text),
                    numeral::FLOAT_HOOK => Token::ForFloatHook(text),
                    other => Token::ForConverter(other - numeral::PARSE_AT, units),
                });
            }
            slot::SOURCED => {
                let offset = |bits| ujson_core::tape::count_from_double(f64::from_bits(bits));
                self.add_value(records, record(1)[0]);
                let primitive = &self.tokens[self.tokens.len() - 1];
                self.tokens
                    .extend(primitive.source(offset(record(3)[1]), offset(record(3)[2])));
            }
            slot::SHAPED => {
                let keys = &records.shapes.keys[usize::from(size_field_of(slot))];
                self.open(Container::Object);
                for (key, &value) in keys.iter().zip(record(keys.len())) {
                    self.add(Token::Key(key.clone()));
                    self.add_value(records, value);
                }
                self.close();
            }
            tag @ (slot::LISTED | slot::ARRAY | slot::INT_ARRAY | slot::FLOAT_ARRAY) => {
                self.open(match tag {
                    slot::LISTED => Container::Object,
                    _ => Container::Array,
                });
                self.add_members(records, slot);
                self.close();
            }
            tag => panic!("a slot with tag {tag} is no value"),
        }
    }
}

/// What the writer takes in one call.
#[derive(Default, Debug)]
pub struct Window {
    pub slots: Vec<u64>,
    pub text: Vec<u16>,
}

impl Window {
    pub fn write(
        &self,
        writer: &mut encode::Writer,
        workspace: &mut encode::Workspace,
    ) -> Result<(), encode::Error> {
        let latin1: Option<Vec<u8>> = self.text.iter().map(|&unit| unit.try_into().ok()).collect();
        // Latin-1 may come either way.
        if let Some(bytes) = latin1.filter(|bytes| bytes.len() % 2 == 1) {
            workspace.load_latin1(bytes.len(), |room| {
                room[..bytes.len()].copy_from_slice(&bytes);
                Some(bytes.len())
            })?;
            return writer.write(workspace, &self.slots);
        }
        workspace.load_text(self.text.len(), |room| {
            room[..self.text.len()].copy_from_slice(&self.text);
            self.text.len()
        })?;
        writer.write(workspace, &self.slots)
    }

    /// Entries in any order, with any keys and lengths. Few are wild, since a refusal ends it all.
    pub fn arbitrary(choices: &mut Choices) -> Self {
        let mut window = Self {
            slots: Vec::new(),
            text: documents::text(choices).repeat(choices.pick(&[1, 20, 40, 40])),
        };
        for _ in 0..choices.below(32) {
            let tag = -1 - i16::from(choices.byte() % 15);
            let (key, payload) = (choices.pick(&[0, 0, 0, 1, 2, 3]), choices.byte());
            window.slots.push(match choices.below(64) {
                0..32 => tagged(tag.min(entry::NEWLINE), key, usize::from(payload % 8)),
                32..36 => tagged(tag, key, payload.into()),
                36..48 => tagged(entry::OPEN, key, usize::from(payload % 2)),
                48 => tagged(tag, 0, 0) | u64::from_le_bytes(choices.bytes()) >> 16,
                49 => u64::from_le_bytes(choices.bytes()),
                _ => documents::double(choices).to_bits(),
            });
        }
        window
    }
}

/// Puts tokens on the writer's tape, by any of the routes that the walker in JS could take.
pub struct Walker<'a> {
    pub windows: Vec<Window>,
    workspace: &'a mut encode::Workspace,
    random: &'a mut fastrand::Rng,
    /// One entry in so many starts a new window.
    window_length: usize,
    /// The id of a key that the next entry carries.
    key: usize,
}

impl<'a> Walker<'a> {
    pub fn new(workspace: &'a mut encode::Workspace, random: &'a mut fastrand::Rng) -> Self {
        Self {
            windows: vec![Window::default()],
            window_length: [1, 5, 1 << 20][random.usize(..3)],
            workspace,
            random,
            key: 0,
        }
    }

    pub fn end_line(&mut self) {
        self.put(entry::NEWLINE, 0);
    }

    pub fn walk(&mut self, mut tokens: &[Token], whole_numbers_are_floats: bool) {
        while let [token, rest @ ..] = tokens {
            tokens = rest;
            match token {
                Token::Open(_) if matches!(rest[0], Token::Close(_)) && self.random.bool() => {
                    tokens = &rest[1..];
                    self.put_literal(match token {
                        Token::Open(Container::Array) => literal::EMPTY_ARRAY,
                        _ => literal::EMPTY_OBJECT,
                    });
                }
                Token::Open(kind) => self.put(entry::OPEN, (*kind == Container::Object).into()),
                Token::Close(kind) => self.put(entry::CLOSE, (*kind == Container::Object).into()),
                Token::Key(key) => match self.workspace.define_key(key) {
                    Some(id) if self.random.bool() => self.key = id,
                    _ => self.put_text(entry::TEXT_KEY, key),
                },
                Token::String(text) if self.random.u8(..4) == 0 => self.put_in_pieces(text),
                Token::String(text) => self.put_text(entry::STRING, text),
                Token::Null => self.put_literal(literal::NULL),
                Token::Boolean(false) => self.put_literal(literal::FALSE),
                Token::Boolean(true) => self.put_literal(literal::TRUE),
                Token::Number(bits) => {
                    self.put_number(f64::from_bits(*bits), whole_numbers_are_floats);
                }
                Token::BigInt(digits) => {
                    let (first, second) = digits.split_at(self.random.usize(..=digits.len()));
                    self.put_text(entry::RAW, &units(first));
                    self.put_text(entry::RAW_PIECE, &units(second));
                }
                other => panic!("{other:?} cannot be written"),
            }
        }
    }

    fn put_number(&mut self, value: f64, is_float: bool) {
        if value.is_nan() {
            return self.put_literal(literal::NAN);
        }
        if value.is_infinite() {
            return self.put_literal(match value > 0.0 {
                true => literal::INFINITY,
                false => literal::NEGATIVE_INFINITY,
            });
        }
        #[expect(
            clippy::cast_possible_truncation,
            reason = "checked by converting back"
        )]
        let int = value as i32;
        if is_float {
            self.put(entry::FLOAT, 0);
        } else if f64::from(int).to_bits() == value.to_bits() && self.random.bool() {
            return self.put(entry::INT, int.cast_unsigned() as usize);
        } else if self.key != 0 {
            self.put(entry::KEY, 0);
        }
        self.window().slots.push(value.to_bits());
    }

    fn put_in_pieces(&mut self, mut text: &[u16]) {
        self.put(entry::OPEN_STRING, 0);
        while !text.is_empty() {
            let mut end = self.random.usize(1..=text.len());
            // A piece never ends inside a surrogate pair.
            while matches!(text.get(end), Some(0xDC00..0xE000)) {
                end += 1;
            }
            self.put_text(entry::STRING_PIECE, &text[..end]);
            text = &text[end..];
        }
        self.put_text(entry::RAW_PIECE, &units("\""));
    }

    fn put_literal(&mut self, literal: u32) {
        self.put(entry::LITERAL, literal as usize);
    }

    fn put_text(&mut self, tag: i16, text: &[u16]) {
        self.put(tag, text.len());
        self.window().text.extend(text);
    }

    fn put(&mut self, tag: i16, payload: usize) {
        if self.random.usize(..self.window_length) == 0 {
            self.windows.push(Window::default());
        }
        let key = std::mem::take(&mut self.key);
        self.window().slots.push(tagged(tag, key, payload));
    }

    fn window(&mut self) -> &mut Window {
        self.windows.last_mut().unwrap()
    }
}
