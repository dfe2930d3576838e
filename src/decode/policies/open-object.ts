// An object under the call's options, from its first member to its hook.
import { ObjectDraft, PairsDraft } from '../values/object-draft.js';
import type { MemberList } from '../values/objects.js';
import { current } from '../window/current.js';
import { applyObjectHook, wantsPairs } from './hooks.js';

/**
 * Whether the value at an index of a member list was an object with the key `prototype`. It goes by
 * what the document said, since a hook may have made anything of that object.
 */
export type PrototypeCheck = (index: number) => boolean;

export class OpenObject {
  hasPrototypeKey = false;
  private readonly draft = wantsPairs() ? new PairsDraft() : new ObjectDraft();
  private hasProtoKey = false;
  /** The last of a repeated key decides. */
  private losesConstructor = false;

  add(members: MemberList, holdsPrototype: PrototypeCheck): void {
    const { removesProtoKeys } = current.settings;
    this.draft.add(removesProtoKeys ? this.guard(members, holdsPrototype) : members);
  }

  finish(): unknown {
    const { draft } = this;
    if (this.hasProtoKey) draft.remove('__proto__');
    if (this.losesConstructor) draft.remove('constructor');
    return applyObjectHook(draft.finish());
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
    return wantsPairs() ? members.filter((_, i) => !isBadConstructor(i & ~1)) : members;
  }
}
