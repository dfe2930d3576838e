//! Whether an object is its members and nothing more, so that the rulebook would run no user code
//! for it. The names come from the rulebook: see `src/encode/rules/plain.ts`.
//!
//! What is remembered here lasts for one call, during which no prototype can change.

use ujson_v8::{Elements, Heap, Kind, Literal, Object, Property, Value};

use crate::tape::encode::{direct_rule as rule, known};

/// A longer chain of prototypes is left to the walker.
const MOST_PROTOTYPES: usize = 32;

pub struct Plain<'heap> {
    heap: Heap<'heap>,
    known: &'heap Known<'heap>,
    rules: u32,
    hook: Value<'heap>,
    /// `Object.prototype`, once a literal with keys is known to need no more than a look for the hook.
    literal_prototype: Option<Value<'heap>>,
    proven: Proven<'heap>,
}

/// What has been shown of a shape or a prototype.
#[derive(Clone, Copy)]
enum Fact {
    /// All that have this shape are plain, whatever their values; an object only if it has keys.
    PlainShape = 0,
    InheritsNoHook = 1,
    InheritsNothingTelling = 2,
}

/// Recent facts, each as an address plus the number of the fact. Addresses are eight apart.
#[derive(Default)]
struct Proven<'heap>([usize; 32], std::marker::PhantomData<Value<'heap>>);

impl<'heap> Proven<'heap> {
    #[inline(always)]
    fn place(&mut self, fact: Fact, about: Value<'heap>) -> (&mut usize, usize) {
        let entry = about.address() + fact as usize;
        (&mut self.0[(entry / 8 + fact as usize) % 32], entry)
    }

    #[inline(always)]
    fn has(&mut self, fact: Fact, about: Value<'heap>) -> bool {
        let (place, entry) = self.place(fact, about);
        *place == entry
    }

    #[inline(always)]
    fn add(&mut self, fact: Fact, about: Value<'heap>) -> bool {
        let (place, entry) = self.place(fact, about);
        *place = entry;
        true
    }

    #[inline(always)]
    fn has_shape_of(&mut self, object: Object<'heap>) -> bool {
        object
            .shape()
            .is_some_and(|shape| self.has(Fact::PlainShape, shape))
    }

    #[inline(always)]
    fn add_shape_of(&mut self, object: Object<'heap>) -> bool {
        object
            .shape()
            .is_none_or(|shape| self.add(Fact::PlainShape, shape))
    }
}

#[inline(always)]
pub fn words_of<'heap>(heap: &Heap<'heap>, array: Value<'heap>) -> Option<&'heap [Value<'heap>]> {
    match heap.kind(array) {
        Kind::Array(array) => match array.items() {
            Elements::Words(words) => Some(words),
            _ => None,
        },
        _ => None,
    }
}

pub type Known<'heap> = [Value<'heap>; known::DATE_METHODS + 1];

#[inline(always)]
pub fn known_in<'heap>(heap: &Heap<'heap>, array: Value<'heap>) -> Option<&'heap Known<'heap>> {
    words_of(heap, array)?.first_chunk()
}

impl<'heap> Plain<'heap> {
    #[inline(always)]
    pub fn new(heap: Heap<'heap>, known: &'heap Known<'heap>, rules: u32) -> Self {
        Self {
            heap,
            known,
            rules,
            hook: known[known::HOOK],
            literal_prototype: None,
            proven: Proven::default(),
        }
    }

    /// Whether any of these bits of [`rule`] is set.
    #[inline(always)]
    pub fn has_rule(&self, rules: u32) -> bool {
        self.rules & rules != 0
    }

    #[inline(always)]
    pub fn is_array(&mut self, array: Object<'heap>) -> bool {
        self.proven.has_shape_of(array) || self.is_new_array(array)
    }

    #[inline(never)]
    fn is_new_array(&mut self, array: Object<'heap>) -> bool {
        self.lacks_own(array, self.hook)
            && self.inherits_no_hook(array.prototype())
            && self.proven.add_shape_of(array)
    }

    /// For an object with keys.
    #[inline(always)]
    pub fn is_object(&mut self, object: Object<'heap>) -> bool {
        if self.proven.has_shape_of(object) {
            true
        } else if Some(object.prototype()) == self.literal_prototype {
            self.lacks_own(object, self.hook) && self.proven.add_shape_of(object)
        } else {
            self.is_other_object(object)
        }
    }

    #[inline(never)]
    fn is_other_object(&mut self, object: Object<'heap>) -> bool {
        let prototype = object.prototype();
        if !self.lacks_own(object, self.hook) || !self.inherits_no_hook(prototype) {
            return false;
        }
        let is_literal = prototype == self.known[known::OBJECT_PROTOTYPE];
        if is_literal && !self.has_rule(rule::ASK_LITERALS) {
            self.literal_prototype = Some(prototype);
            return true;
        }
        if !self.has_rule(rule::ASK_INSTANCES) {
            return self.proven.add_shape_of(object);
        }
        if self.has_rule(rule::LEAVE_INSTANCES) && !is_literal && !self.is_null(prototype) {
            return false;
        }
        let lacks_names = self
            .telling_names()
            .iter()
            .all(|&name| self.lacks_own(object, name));
        (lacks_names || self.owns_nothing_telling(object))
            && self.inherits_nothing_telling(prototype)
            && (!lacks_names || self.proven.add_shape_of(object))
    }

    /// For an object without keys, which has passed [`Self::is_object`]. It might hide its data.
    #[inline(never)]
    pub fn is_empty_object(&mut self, object: Object<'heap>) -> bool {
        let prototype = object.prototype();
        !self.has_rule(rule::ASK_INSTANCES)
            || (prototype == self.known[known::OBJECT_PROTOTYPE] || self.is_null(prototype))
                && self.owns_nothing_telling(object)
                && self.inherits_nothing_telling(prototype)
    }

    #[inline(always)]
    pub fn is_date(&mut self, date: Object<'heap>) -> bool {
        self.proven.has_shape_of(date) || self.is_new_date(date)
    }

    #[inline(never)]
    fn is_new_date(&mut self, date: Object<'heap>) -> bool {
        let methods = words_of(&self.heap, self.known[known::DATE_METHODS]).unwrap_or_default();
        let (methods, _) = methods.as_chunks();
        // Dates with properties of their own could share a shape, and still differ in what those hold.
        date.fields(&self.heap)
            .is_some_and(|fields| fields.count() == 0)
            && !methods.is_empty()
            && methods.iter().all(|&[name, method]| {
                self.look_up(date.prototype(), name) == Property::Data(method)
            })
            && (!self.has_rule(rule::ASK_INSTANCES)
                || self.inherits_nothing_telling(date.prototype()))
            && self.proven.add_shape_of(date)
    }

    pub fn are_big_ints(&mut self) -> bool {
        !self.has_rule(rule::ASK_BIG_INTS)
            || self.inherits_no_hook(self.known[known::BIG_INT_PROTOTYPE])
    }

    #[inline(always)]
    fn lacks_own(&self, object: Object<'heap>, name: Value<'heap>) -> bool {
        match object.fields(&self.heap) {
            Some(fields) => fields.lack(name),
            None => object.own(&self.heap, name) == Property::Absent,
        }
    }

    fn is_null(&self, value: Value<'heap>) -> bool {
        matches!(self.heap.kind(value), Kind::Literal(Literal::Null))
    }

    fn look_up(&self, mut prototype: Value<'heap>, name: Value<'heap>) -> Property<'heap> {
        for _ in 0..MOST_PROTOTYPES {
            let Some(object) = self.heap.ordinary(prototype) else {
                break;
            };
            if !self.lacks_own(object, name) {
                return object.own(&self.heap, name);
            }
            prototype = object.prototype();
        }
        if self.is_null(prototype) {
            Property::Absent
        } else {
            Property::Unknown
        }
    }

    fn inherits_no_hook(&mut self, prototype: Value<'heap>) -> bool {
        self.proven.has(Fact::InheritsNoHook, prototype)
            || self.look_up(prototype, self.hook) == Property::Absent
                && self.proven.add(Fact::InheritsNoHook, prototype)
    }

    fn telling_names(&self) -> &'heap [Value<'heap>] {
        words_of(&self.heap, self.known[known::TELLING_NAMES]).unwrap_or_default()
    }

    /// A symbol tells by being there. Any other name tells only as a method, so that a member
    /// called `next` does not make its object special.
    fn owns_nothing_telling(&self, object: Object<'heap>) -> bool {
        let heap = &self.heap;
        self.telling_names()
            .iter()
            .all(|&name| match object.own(heap, name) {
                Property::Absent => true,
                Property::Data(value) => !matches!(
                    (heap.kind(name), heap.kind(value)),
                    (Kind::Symbol, _) | (_, Kind::Unknown)
                ),
                Property::Unknown => false,
            })
    }

    fn inherits_nothing_telling(&mut self, first: Value<'heap>) -> bool {
        let mut prototype = first;
        for level in 0..MOST_PROTOTYPES {
            let Some(object) = self.heap.ordinary(prototype) else {
                break;
            };
            // The rulebook reads the constructor's name of such a prototype, which could run a getter.
            let is_foreign_root = level == 0
                && prototype != self.known[known::OBJECT_PROTOTYPE]
                && self.is_null(object.prototype());
            if is_foreign_root && !self.lacks_own(object, self.known[known::CONSTRUCTOR]) {
                return false;
            } else if self.proven.has(Fact::InheritsNothingTelling, prototype) {
                return level == 0 || self.proven.add(Fact::InheritsNothingTelling, first);
            } else if !self.owns_nothing_telling(object) {
                return false;
            }
            prototype = object.prototype();
        }
        self.is_null(prototype) && self.proven.add(Fact::InheritsNothingTelling, first)
    }
}
