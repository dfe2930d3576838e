// Generated from crates/core/src/tape, which explains each constant.
// To renew: cargo run --quiet --example tape > src/tape.ts

export const TAPE_FORMAT = 819094140;

export const enum Slot {
  Int = -15,
  Pooled = -14,
  String = -13,
  Constant = -12,
  Shaped = -11,
  Listed = -10,
  Array = -9,
  IntArray = -8,
  FloatArray = -7,
  Key = -6,
  BigInt = -5,
  Numeral = -4,
  Sourced = -3,
  Open = -2,
  Close = -1,
}

export const enum Constant {
  Null = 0,
  False = 1,
  True = 2,
}

export const enum Numeral {
  BigInt = 0,
  IntHook = 1,
  FloatHook = 2,
  ParseAt = 3,
}

export const enum ScanField {
  Scanner = 0,
  Request = 1,
  Start = 2,
  Options = 3,
  MaxDepth = 4,
  MaxIntDigits = 5,
  MaxItemBytes = 6,
  MaxStringLength = 7,
  ShapeGeneration = 8,
  FirstDefinition = 9,
  FirstKeyString = 10,
  FirstStep = 11,
  End = 12,
  Failed = 13,
  LineIsOpen = 14,
  Paths = 15,
  ValueEnd = 16,
  OpenString = 17,
}

export const enum ScanRequest {
  First = 1,
  Last = 2,
  ForgetShapes = 4,
  Text = 8,
}

export const enum ScanOption {
  AllowNan = 1,
  Lenient = 2,
  BigIntsAsNumbers = 4,
  BigIntsAsStrings = 8,
  IntHook = 16,
  FloatHook = 32,
  RefuseDuplicateKeys = 64,
  RefuseProtoKeys = 128,
  Sources = 256,
  PlainUtf8 = 512,
  Lines = 1024,
  CheckOnly = 2048,
  MultipleValues = 4096,
  SkipBadLines = 8192,
  Comments = 16384,
  TrailingCommas = 32768,
  Partial = 65536,
  TrailingStrings = 131072,
  RemoveProtoKeys = 262144,
  Pick = 524288,
  Find = 1048576,
  AtPointer = 2097152,
  ParseAt = 4194304,
  FirstValue = 8388608,
  OpenStrings = 16777216,
}

export const enum MatchEvent {
  OnTheWay = 0,
  Match = 1,
  LineEnd = 2,
  Kinds = 4,
}

export const enum FaultKind {
  Unexpected = 0,
  UnknownWord = 1,
  NanRefused = 2,
  NoDigitAfterMinus = 3,
  LeadingZero = 4,
  NoDigitAfterPoint = 5,
  NoDigitInExponent = 6,
  UnreadableNumber = 7,
  TrailingComma = 8,
  SecondDocument = 9,
  LineEndsEarly = 10,
  MayBeOneDocument = 11,
  ControlCharacter = 12,
  UnknownEscape = 13,
  MalformedUnicodeEscape = 14,
  Empty = 15,
  CutOff = 16,
  CutWord = 17,
  UnterminatedString = 18,
  UnterminatedComment = 19,
  CutCharacter = 20,
  MalformedUtf8 = 21,
  MalformedUtf32 = 22,
  TooDeep = 23,
  TooManyDigits = 24,
  ItemTooLarge = 25,
  TokenTooLong = 26,
  OutOfMemory = 27,
  DuplicateKey = 28,
  ProtoKey = 29,
  PrototypeKey = 30,
  NotFound = 31,
  NotAnArray = 32,
  TooManyLongKeys = 33,
  CutNumber = 34,
  KeysTooLarge = 35,
  Label = 36,
  Tag = 37,
}

export const enum Wanted {
  Document = 0,
  Value = 1,
  Key = 2,
  Colon = 3,
  CommaOrBracket = 4,
  CommaOrBrace = 5,
  EndOfInput = 6,
  EndOfLine = 7,
  Gap = 8,
}

export const enum ScanLimit {
  Window = 65472,
  FirstRecord = 18,
  Slots = 262400,
  Shapes = 32768,
}

export const enum Entry {
  Int = -15,
  String = -14,
  Literal = -13,
  Open = -12,
  Close = -11,
  Key = -10,
  TextKey = -9,
  Float = -8,
  Raw = -7,
  RawPiece = -6,
  StringPiece = -5,
  OpenString = -4,
  Newline = -3,
}

export const enum Literal {
  Null = 0,
  False = 1,
  True = 2,
  EmptyArray = 3,
  EmptyObject = 4,
  Nan = 5,
  Infinity = 6,
  NegativeInfinity = 7,
}

export const enum WriteField {
  Writer = 0,
  Request = 1,
  End = 2,
  TextLength = 3,
  Options = 4,
  Precision = 5,
  Pending = 6,
}

export const enum WriteRequest {
  First = 1,
  TakeText = 2,
  Latin1 = 4,
}

export const enum WriteOption {
  EnsureAscii = 1,
  EscapeSlashes = 2,
  EscapeHtml = 4,
  EscapeDelete = 8,
  PadExponent = 16,
  EcmascriptNumbers = 32,
  DropRawNewlines = 64,
  DecimalPlaces = 128,
}

export const enum DirectRule {
  SortByCodePoint = 1,
  SortByCodeUnit = 2,
  NonFiniteAsLiteral = 4,
  NonFiniteAsNull = 8,
  Canonical = 16,
  QuoteBigInts = 32,
  AskBigInts = 64,
  AskInstances = 128,
  AskLiterals = 256,
  LeaveInstances = 512,
}

export const enum Known {
  ObjectPrototype = 0,
  BigIntPrototype = 1,
  Hook = 2,
  Constructor = 3,
  TellingNames = 4,
  DateMethods = 5,
}

export const enum StopField {
  Pending = 0,
  IsWindowFull = 1,
  IsInOuter = 2,
  Levels = 3,
  Way = 4,
}

export const enum WriteLimit {
  FirstEntry = 8,
  Keys = 16384,
  KeyLength = 64,
  DirectLevels = 96,
}
