// Gathers an object's members, or its pairs, and leaves out what `proto_keys` removes.
import type { DecodeSettings } from '../../options/decode.js';
import { type MembersDraft, ObjectDraft, PairsDraft } from '../values/object-draft.js';
import type { MemberList } from '../values/objects.js';
import { wantsPairs } from './hooks.js';

/**
 * Whether the value at an index of a member list was an object with the key `prototype`. It goes by
 * what the document said, since a hook may have made anything of that object.
 */
export type PrototypeCheck = (index: number) => boolean;

export class OpenObject {
  hasPrototypeKey = false;
  private readonly draft: MembersDraft;
  private hasProtoKey = false;
  /** The last of a repeated key decides. */
  private losesConstructor = false;

  constructor(private readonly settings: DecodeSettings) {
    this.draft = wantsPairs(settings) ? new PairsDraft() : new ObjectDraft();
  }

  add(members: MemberList, holdsPrototype: PrototypeCheck): void {
    const { removesProtoKeys } = this.settings;
    this.draft.add(removesProtoKeys ? this.guard(members, holdsPrototype) : members);
  }

  finish(): object {
    const { draft } = this;
    if (this.hasProtoKey) draft.remove('__proto__');
    if (this.losesConstructor) draft.remove('constructor');
    return draft.finish();
  }

  /** Notes what `proto_keys: 'remove'` is to take out. */
  private guard(members: MemberList, holdsPrototype: PrototypeCheck): MemberList {
    const isBadConstructor = (i: number) => members[i] === 'constructor' && holdsPrototype(i + 1);
    for (let i = 0; i < members.length; i += 2) {
      const key = members[i];
      this.hasPrototypeKey ||= key === 'prototype';
      this.hasProtoKey ||= key === '__proto__';
      if (key === 'constructor') this.losesConstructor = isBadConstructor(i);
    }
    // In an object, a later `constructor` replaces a bad one. Pairs would keep both.
    return wantsPairs(this.settings)
      ? members.filter((_, i) => !isBadConstructor(i & ~1))
      : members;
  }
}
