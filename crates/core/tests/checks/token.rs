//! Values as flat lists, which keep repeated keys and lone surrogates and compare floats by bits.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Open(Container),
    Close(Container),
    Key(Vec<u16>),
    String(Vec<u16>),
    Null,
    Boolean(bool),
    /// The bits of a double.
    Number(u64),
    BigInt(String),
    /// The text that `parse_int` or `parse_float` gets.
    ForIntHook(String),
    ForFloatHook(String),
    /// The text that the converter of this index gets.
    ForConverter(u16, Vec<u16>),
    /// Where the primitive before it starts and ends.
    Source(usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Array,
    Object,
}

pub const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;

impl Token {
    /// Its source, unless the builder can spell that by itself: the scanner need not give those.
    pub fn source(&self, start: usize, end: usize) -> Option<Self> {
        let plain_len = match self {
            Self::Null | Self::Boolean(true) => Some(4),
            Self::Boolean(false) => Some(5),
            Self::String(text) if text.iter().all(|&unit| unit < 0x80) => Some(text.len() + 2),
            Self::BigInt(digits) => Some(digits.len()),
            Self::Number(bits) => Some(f64::from_bits(*bits))
                .filter(|number| number.fract() == 0.0)
                .map(|number| number.to_string().len()),
            _ => None,
        };
        (plain_len != Some(end - start)).then_some(Self::Source(start, end))
    }

    pub fn number(value: f64) -> Self {
        Self::Number(if value.is_nan() { f64::NAN } else { value }.to_bits())
    }
}

pub fn units(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

pub fn as_array(items: &[Token]) -> Vec<Token> {
    let (open, close) = (
        Token::Open(Container::Array),
        Token::Close(Container::Array),
    );
    [&[open], items, &[close]].concat()
}

/// The top-level values that are complete.
pub fn values(tokens: &[Token]) -> Vec<&[Token]> {
    let (mut values, mut start, mut depth) = (Vec::new(), 0, 0);
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Token::Open(_) => depth += 1,
            Token::Close(_) => depth -= 1,
            _ => {}
        }
        if depth == 0 && !matches!(tokens.get(index + 1), Some(Token::Source(..))) {
            values.push(&tokens[start..=index]);
            start = index + 1;
        }
    }
    values
}
