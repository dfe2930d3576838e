// One branch of an `anyOf`, `oneOf` or `if` in a response schema. Its verdict decides what a reply
// shows, so it matters whether a BigInt counts as a number there, or as the string that is sent.
import { type Place, findPlaces } from '../../fields/places.js';
import { Position } from '../../fields/position.js';
import { type Rule, reachableFrom } from '../../fields/rules.js';
import { type AjvValidate, ExactValidator, isBigInt } from './exact-validator.js';
import { hasIntegerFormat, isDeclaredText, wantsOnlyText } from './integer.js';
import { ruleOfSchema } from './schema-rules.js';

/** Where a BigInt inside a reply counts as a string. */
export type Spelling = 'nowhere' | 'where declared' | 'where only strings fit';

export interface Ajv {
  getSchema(reference: string): AjvValidate;
}

const LAST_STEP = /\/(?:(?:any|one)Of\/\d+|if)$/;

export class Branch {
  private readonly exact: ExactValidator;
  /** Its own, and that of the schema which it is a branch of: an `if` seldom repeats a type. */
  private readonly positions: readonly Position[];
  private readonly mayDeclareText: boolean;

  constructor(ajv: Ajv, reference: string) {
    this.exact = new ExactValidator(ajv.getSchema(reference), {});
    const around = rulesAt(ajv, reference.replace(LAST_STEP, ''));
    this.positions = [this.exact.position, Position.ofRoot(around)];
    const rules = reachableFrom([...this.exact.position.rules, ...around]);
    this.mayDeclareText = hasIntegerFormat(rules.filter(({ types }) => !types.includes('integer')));
  }

  takes(value: unknown, spelling: Spelling): unknown {
    return this.exact.test(value, this.textsIn(value, spelling));
  }

  private textsIn(data: unknown, spelling: Spelling): Place[] {
    const isDeclaredOnly = spelling === 'where declared';
    if (
      typeof data !== 'object' ||
      spelling === 'nowhere' ||
      (isDeclaredOnly && !this.mayDeclareText)
    )
      return [];
    const isText = isDeclaredOnly ? isDeclaredText : wantsOnlyText;
    try {
      const places = this.positions.flatMap((each) => findPlaces({ data }, each, isBigInt));
      return places.filter(({ position }) => isText(position));
    } catch {
      // A getter has thrown, which ajv may never ask for.
      return [];
    }
  }
}

function rulesAt(ajv: Ajv, reference: string): Rule[] {
  try {
    return [ruleOfSchema(ajv.getSchema(reference).schemaEnv, false)];
  } catch {
    // The serializer takes some schemas that ajv refuses, as long as they are in no branch.
    return [];
  }
}
