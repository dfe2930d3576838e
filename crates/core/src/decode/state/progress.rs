//! What the grammar expects next, and which token a window's end has cut.

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Expect {
    /// A top-level value.
    #[default]
    Document,
    FirstItem,
    NextItem,
    FirstKey,
    NextKey,
    Colon,
    MemberValue,
    /// A comma, or the container's end.
    Separator,
    /// Nothing more, in the input or on the line.
    End,
}

/// What the scanner is in the middle of.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Token {
    #[default]
    None,
    String,
    Word,
    Comment(Comment),
    /// The rest of a line that has had its fault.
    BadLine,
    /// Whatever follows the value, when only the first is wanted. It is never looked at.
    Remainder,
}

/// How far a comment has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comment {
    AfterSlash,
    InLine,
    InBlock,
    AfterStar,
}

#[derive(Default)]
pub struct Progress {
    expect: Expect,
    token: Token,
    has_read_document: bool,
    is_on_later_line: bool,
    starts_with_separator: bool,
    has_passed_separator: bool,
}

impl Progress {
    #[inline(always)]
    pub fn expect(&self) -> Expect {
        self.expect
    }

    #[inline(always)]
    pub fn set_expect(&mut self, expect: Expect) {
        self.expect = expect;
    }

    #[inline(always)]
    pub fn is_at_key(&self) -> bool {
        matches!(self.expect, Expect::FirstKey | Expect::NextKey)
    }

    #[inline(always)]
    pub fn token(&self) -> Token {
        self.token
    }

    #[inline(always)]
    pub fn set_token(&mut self, token: Token) {
        self.token = token;
    }

    #[inline(always)]
    pub fn end_document(&mut self) {
        self.has_read_document = true;
    }

    pub fn has_read_document(&self) -> bool {
        self.has_read_document
    }

    /// A newline has been passed, in input that is not JSON Lines.
    #[inline(always)]
    pub fn pass_newline(&mut self) {
        self.is_on_later_line = self.expect == Expect::End;
    }

    /// Whether a newline has come since the document ended.
    pub fn is_on_later_line(&self) -> bool {
        self.is_on_later_line
    }

    pub fn pass_record_separator(&mut self) {
        self.starts_with_separator |= !self.has_read_document;
        self.has_passed_separator = true;
    }

    pub fn has_passed_separator(&self) -> bool {
        self.has_passed_separator
    }

    /// If so, the input is a sequence as in RFC 7464, and is held to its rules.
    pub fn starts_with_separator(&self) -> bool {
        self.starts_with_separator
    }
}
