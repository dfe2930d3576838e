//! Paths by plain recursion over a finished value. It shares nothing with the matcher.

use ujson_core::decode::Paths;

use super::choices::Choices;
use super::token::{Container, Token, units, values};

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Key(&'static str),
    Index(u8),
    Any,
}

pub type Path = Vec<Step>;

#[derive(Clone, Debug, Default)]
pub enum Find {
    #[default]
    Documents,
    Pointer(&'static str),
    Matches(Vec<Path>),
}

#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub find: Find,
    pub pick: Option<Vec<Path>>,
    pub parse_at: Vec<Path>,
}

/// Up to three paths, of steps that the generated documents and the fuzzer's dictionary have.
pub fn choose(choices: &mut Choices) -> Vec<Path> {
    let steps = [
        Step::Any,
        Step::Any,
        Step::Any,
        Step::Index(0),
        Step::Index(0),
        Step::Index(2),
        Step::Key("a"),
        Step::Key("a"),
        Step::Key("b"),
        Step::Key(""),
        Step::Key("0"),
        Step::Key("é"),
        Step::Key("\""),
        Step::Key("constructor"),
        Step::Key("a key that is longer than one block, 2"),
    ];
    let random = &mut choices.random();
    let path = |random: &mut fastrand::Rng| {
        let len = random.usize(..5);
        (0..len).map(|_| random.choice(steps).unwrap()).collect()
    };
    (0..random.usize(..4)).map(|_| path(random)).collect()
}

fn pointer_keys(pointer: &str) -> impl Iterator<Item = String> {
    let unescape = |segment: &str| segment.replace("~1", "/").replace("~0", "~");
    pointer.split('/').skip(1).map(unescape)
}

impl Selection {
    /// As JavaScript would give them to the scanner.
    pub fn compile(&self) -> Paths {
        let key = |start: &str, key: &str| {
            let add_unit = |text, unit| format!("{text}.{unit}");
            key.encode_utf16().fold(start.to_string(), add_unit)
        };
        let step = |step: &Step| match step {
            Step::Key(name) => key("/k", name),
            Step::Index(index) => format!("/#{index}"),
            Step::Any => "/*".into(),
        };
        let list = |paths: &[Path]| -> String {
            let path = |path: &Path| format!("${}", path.iter().map(step).collect::<String>());
            paths.iter().map(path).collect()
        };
        let find = match &self.find {
            Find::Documents => String::new(),
            Find::Pointer(pointer) => {
                let steps: String = pointer_keys(pointer).map(|name| key("/p", &name)).collect();
                format!("${steps}/*")
            }
            Find::Matches(paths) => list(paths),
        };
        let pick = list(self.pick.as_deref().unwrap_or_default());
        let parse_at = list(&self.parse_at);
        Paths::parse(&format!("{find}|{pick}|{parse_at}")).unwrap()
    }

    /// Each item of a document, with its path if it is a match. Nothing if a pointer finds no array.
    pub fn items<'a>(&self, document: &'a [Token]) -> Option<Vec<(Vec<Token>, &'a [Token])>> {
        let bare = |item| (Vec::new(), item);
        Some(match &self.find {
            Find::Documents => vec![bare(document)],
            Find::Pointer(pointer) => array_at(document, pointer)?.into_iter().map(bare).collect(),
            Find::Matches(paths) => find(document, &slices(paths), Vec::new()),
        })
    }

    /// The numbers and strings in `item` on which a path ends, each with the first such path.
    pub fn converted<'a>(&self, item: &'a [Token]) -> Vec<(&'a Token, u16)> {
        let last_first = self
            .parse_at
            .iter()
            .zip(0..self.parse_at.len().try_into().unwrap())
            .rev();
        let ends = last_first.flat_map(|(path, index)| {
            let values = find(item, &[path], Vec::new()).into_iter();
            values.map(move |(_, value)| (&value[0], index))
        });
        ends.collect()
    }

    pub fn picked(&self, item: &[Token]) -> Vec<Token> {
        match &self.pick {
            Some(paths) => pick(item, &slices(paths)),
            None => item.into(),
        }
    }
}

fn slices(paths: &[Path]) -> Vec<&[Step]> {
    paths.iter().map(Vec::as_slice).collect()
}

/// A container's values, each with its key as a string or its index as a number.
fn members(value: &[Token]) -> Vec<(Token, &[Token])> {
    let Token::Open(kind) = value[0] else {
        return Vec::new();
    };
    let inside = values(&value[1..value.len() - 1]);
    if kind == Container::Array {
        let indexes = (0..).map(|index: u32| Token::number(index.into()));
        return indexes.zip(inside).collect();
    }
    let name = |key: &[Token]| match key {
        [Token::Key(name)] => Token::String(name.clone()),
        other => panic!("{other:?} is no key"),
    };
    let pairs = inside.chunks(2);
    pairs.map(|pair| (name(pair[0]), pair[1])).collect()
}

/// What is left of the paths that go to the member of this name.
fn paths_into<'a>(paths: &[&'a [Step]], name: &Token) -> Vec<&'a [Step]> {
    let goes_there = |path: &&&[Step]| match path[0] {
        Step::Key(key) => *name == Token::String(units(key)),
        Step::Index(index) => *name == Token::number(index.into()),
        Step::Any => true,
    };
    let going = paths.iter().filter(goes_there);
    going.map(|path| &path[1..]).collect()
}

fn find<'a>(
    value: &'a [Token],
    paths: &[&[Step]],
    way: Vec<Token>,
) -> Vec<(Vec<Token>, &'a [Token])> {
    if paths.iter().any(|path| path.is_empty()) {
        return vec![(way, value)];
    }
    let mut found = Vec::new();
    for (name, member) in members(value) {
        let rest = paths_into(paths, &name);
        if !rest.is_empty() {
            found.extend(find(member, &rest, [&way[..], &[name]].concat()));
        }
    }
    found
}

fn pick(value: &[Token], paths: &[&[Step]]) -> Vec<Token> {
    if paths.iter().any(|path| path.is_empty()) || !matches!(value[0], Token::Open(_)) {
        return value.into();
    }
    let mut picked = vec![value[0].clone()];
    for (place, (name, member)) in members(value).into_iter().enumerate() {
        let rest = paths_into(paths, &name);
        let is_later =
            |path: &&[Step]| matches!(path[0], Step::Index(at) if usize::from(at) > place);
        match name {
            Token::String(_) if rest.is_empty() => {}
            Token::String(key) => {
                picked.push(Token::Key(key));
                picked.extend(pick(member, &rest));
            }
            _ if !rest.is_empty() => picked.extend(pick(member, &rest)),
            _ => picked.extend(paths.iter().any(is_later).then_some(Token::Null)),
        }
    }
    picked.extend(value.last().cloned());
    picked
}

/// The items of the array at a JSON Pointer. Of repeated keys, a stream can only take the first.
fn array_at<'a>(mut value: &'a [Token], pointer: &str) -> Option<Vec<&'a [Token]>> {
    for key in pointer_keys(pointer) {
        let names = [
            Some(Token::String(units(&key))),
            key.parse().ok().map(Token::number),
        ];
        let is_named = |(name, _): &(Token, _)| names.contains(&Some(name.clone()));
        value = members(value).into_iter().find(is_named)?.1;
    }
    let items = members(value).into_iter().map(|(_, item)| item);
    (value[0] == Token::Open(Container::Array)).then(|| items.collect())
}
