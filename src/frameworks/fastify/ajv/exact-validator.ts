// The one place where a BigInt meets ajv: for a route's schemas, for a handler's validators and for
// the branches of a response schema. ajv refuses a BigInt where a schema wants a number, skips
// `maximum` and its like for one, and rounds a string of digits that it coerces. So it is shown a
// Number in place of each BigInt, and afterwards every integer is made exact again.
import {
  type Place,
  type Root,
  findPlaces,
  isWritable,
  setValueAt,
  slotOf,
} from '../../fields/places.js';
import { Position } from '../../fields/position.js';
import {
  EVERYTHING,
  type Rule,
  type Schema,
  reachableFrom,
  schemasOf,
} from '../../fields/rules.js';
import {
  Integer,
  type Refusal,
  isLargeIntegerText,
  notAMultiple,
  readField,
  restoreNull,
  unroundedDefault,
} from './integer.js';
import { type SchemaEnv, isSchema, ruleOfSchema } from './schema-rules.js';
import { StandIns } from './stand-ins.js';
import { viewOf } from './view.js';

/** Where ajv puts a value at the root that it has coerced. */
export interface Parent {
  parentData: object;
  parentDataProperty: string;
}

export interface AjvValidate {
  /** A schema with `$async` answers with a promise. */
  (data: unknown, parent?: Parent): boolean | Promise<unknown>;
  schemaEnv: SchemaEnv;
  errors?: object[] | null;
  $async?: boolean;
}

export interface Exactness {
  /** The rules of the paths whose values are always BigInts. */
  namedFields?: readonly Rule[] | undefined;
  /** Whether those with an `int64` or `uint64` format are. */
  declaresFields?: boolean;
  /** Whether any other large integer that comes as a text is kept from being rounded. */
  keepsDigits?: boolean;
  /** Whether ajv may make `null` of an empty text in a field: a query has no other way to say it. */
  emptyMayBeNull?: boolean;
}

export const isBigInt = (value: unknown) => typeof value === 'bigint';
const isBigIntOrDigits = (value: unknown) => isBigInt(value) || isLargeIntegerText(value);

/** An integer is shown three times at most, and a client must not be able to ask for many more. */
const MOST_ROUNDS = 8;

export class ExactValidator {
  readonly position: Position;
  private readonly standIns: StandIns;
  private readonly isWanted: (value: unknown) => boolean;
  private readonly mayFillInFields: boolean;
  private readonly failsSafely: boolean;
  private readonly emptyMayBeNull: boolean;

  constructor(
    private readonly ajv: AjvValidate,
    {
      namedFields = [],
      declaresFields = false,
      keepsDigits = false,
      emptyMayBeNull = false,
    }: Exactness,
  ) {
    const root = ruleOfSchema(ajv.schemaEnv, declaresFields);
    const rules = reachableFrom([root]);
    const schemas = schemasOf(rules);
    // With `$data`, any value of the document can be a bound.
    const usesData = schemas.some((schema) => Object.values(schema).some(isDataReference));
    this.position = Position.ofRoot([root, ...namedFields, ...(usesData ? [EVERYTHING] : [])]);
    this.standIns = new StandIns(schemas, usesData);
    this.failsSafely = !usesData && !rules.includes(EVERYTHING) && schemas.every(failsSafely);
    this.emptyMayBeNull = emptyMayBeNull;
    this.isWanted = keepsDigits ? isBigIntOrDigits : isBigInt;
    this.mayFillInFields = this.position.leadsToField && schemas.some((each) => 'default' in each);
  }

  /** Gives ajv's verdict on a reply, whose BigInts must stay. Those of `spelled` count as strings. */
  test(data: unknown, spelled: readonly Place[]): ReturnType<AjvValidate> {
    if (typeof data !== 'object' && typeof data !== 'bigint') return this.ajv(data);
    if (this.failsSafely && spelled.length === 0) {
      // This spares most replies the search, which takes longer than ajv does.
      if (this.ajv(data)) return true;
      if (this.ajv.errors?.every(isAboutOtherValue)) return false;
    }
    const root = { data };
    let places;
    try {
      places = findPlaces(root, this.position, isBigInt);
    } catch {
      // A getter has thrown, which ajv may never ask for. The view leaves that to it.
      return this.testView(root, [], failReply);
    }
    return places.length === 0 ? this.ajv(data) : this.testView(root, places, failReply, spelled);
  }

  /** Validates and coerces a part of a request, or a value that a handler has given. */
  validate(data: unknown, parent: Parent | undefined): ReturnType<AjvValidate> {
    const root = { data };
    const places = findPlaces(root, this.position, this.isWanted);
    if (places.length === 0 && !this.mayFillInFields) return this.ajv(data, parent);

    const integers: Integer[] = [];
    const nulls: Place[] = [];
    // ajv is asked all the same: it also removes members, and its errors come first, as in stock.
    let badField: Refusal | undefined;
    for (const place of places) {
      const { value, position } = place;
      if (value === '' && this.emptyMayBeNull && position.types.has('null')) continue;
      const field = position.ranges.length > 0 ? readField(place) : undefined;
      if (typeof field === 'object') badField ??= field;
      if (typeof field === 'bigint') integers.push(new Integer(place, field, true));
      else if (value === null) nulls.push(place);
      else if (isBigInt(value)) integers.push(new Integer(place, value, false));
      else if (isLargeIntegerText(value)) integers.push(Integer.ofText(place, value));
    }
    const refuseInDoubt = (place: Place) => this.refuse(notAMultiple(place));
    if (!places.every(isWritable))
      return badField ? this.refuse(badField) : this.testView(root, places, refuseInDoubt);
    const undecided = this.standIns.choose(integers);
    if (undecided) return refuseInDoubt(undecided.place);

    // A default, or a value of a union that ajv has coerced, may become a field's value.
    const settled = nulls.length + integers.filter(({ isField }) => isField).length;
    const looksAgain =
      this.mayFillInFields || (this.position.leadsToField && settled < places.length);

    const ask = (round: number): ReturnType<AjvValidate> => {
      for (const integer of integers) integer.show();
      return this.askAjv(root, (isAccepted, verdict) => {
        let isInDoubt = false;
        for (const integer of integers) isInDoubt = integer.restore(this.standIns) || isInDoubt;
        const badNull = nulls.map(restoreNull).find(Boolean);
        if (isInDoubt && round < MOST_ROUNDS) return ask(round + 1);
        const refusal =
          badField ??
          integers.find((integer) => integer.refusal)?.refusal ??
          badNull ??
          (isAccepted && looksAgain ? this.convertFields(root) : undefined);
        if (parent && root.data !== data) {
          Reflect.set(parent.parentData, parent.parentDataProperty, root.data);
        }
        return isAccepted && refusal ? this.refuse(refusal) : verdict();
      });
    };
    return ask(1);
  }

  /** Calls `conclude` however ajv ends. `verdict` returns or throws what ajv did. */
  private askAjv(
    root: Root,
    conclude: (isAccepted: boolean, verdict: () => never) => ReturnType<AjvValidate>,
  ): ReturnType<AjvValidate> {
    const onThrow = (error: unknown) =>
      conclude(false, () => {
        throw error;
      });
    let result;
    try {
      result = this.ajv(root.data, { parentData: root, parentDataProperty: 'data' });
    } catch (error) {
      return onThrow(error);
    }
    if (typeof result === 'boolean') return conclude(result, () => result as never);
    return result.then(() => conclude(true, () => root.data as never), onThrow);
  }

  private testView(
    root: Root,
    places: Place[],
    onDoubt: (place: Place) => ReturnType<AjvValidate>,
    spelled: readonly Place[] = [],
  ): ReturnType<AjvValidate> {
    const texts = new Map<object, Set<PropertyKey>>();
    for (const [holder, key] of spelled.map(slotOf)) {
      texts.set(holder, (texts.get(holder) ?? new Set()).add(`${key}`));
    }
    const integers = [];
    for (const place of places) {
      const { value, position } = place;
      const [holder, key] = slotOf(place);
      if (isBigInt(value) && !texts.get(holder)?.has(`${key}`)) {
        integers.push({ exact: value, position, place, standIn: 0 });
      }
    }
    const undecided = this.standIns.choose(integers);
    if (undecided) return onDoubt(undecided.place);
    const chosen = new Map(integers.map(({ exact, standIn }) => [exact, standIn]));
    const view = viewOf(root, 'data', (exact, holder, key) => {
      if (texts.get(holder)?.has(key)) return `${exact}`;
      return chosen.get(exact) ?? this.standInAnywhere(exact);
    });
    return this.ajv(view);
  }

  /** For a BigInt that the search has not met, such as one from a getter. */
  private standInAnywhere(exact: bigint): number {
    const shown = { exact, standIn: 0 };
    return this.standIns.choose([shown]) ? failReply() : shown.standIn;
  }

  private convertFields(root: Root): Refusal | undefined {
    for (const place of findPlaces(root, this.position)) {
      const field = readField(place, unroundedDefault(place));
      if (typeof field === 'object') return field;
      if (field !== undefined) setValueAt(place, field);
    }
    return undefined;
  }

  private refuse(refusal: Refusal): ReturnType<AjvValidate> {
    const errors = [refusal];
    if (this.ajv.$async) {
      const fields = { errors, ajv: true, validation: true };
      return Promise.reject(Object.assign(new Error('validation failed'), fields));
    }
    this.ajv.errors = errors;
    return false;
  }
}

/** Either verdict could choose a branch that shows what the right one hides. */
function failReply(): never {
  throw new RangeError('An integer is too large to be checked exactly against multipleOf');
}

const NUMERIC_KEYWORDS = [
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'multipleOf',
  'format',
];
/** Under these, a subschema that fails can make the whole pass, or leaves no error. */
const INVERTING_KEYWORDS = ['not', 'if', 'oneOf', 'contains'];

/** Whether a BigInt that ajv is shown as it is can only make it fail, and never pass wrongly. */
function failsSafely(schema: Schema): boolean {
  const has = (keyword: string) => keyword in schema;
  return !INVERTING_KEYWORDS.some(has) && (has('type') || !NUMERIC_KEYWORDS.some(has));
}

/** An error has its value as `data` only under ajv's option `verbose`. */
function isAboutOtherValue(error: object): boolean {
  return 'data' in error && !isBigInt(error.data);
}

function isDataReference(value: unknown): boolean {
  return isSchema(value) && typeof value.$data === 'string';
}
