// Programs pass the same options again and again, and comparing is quicker than checking.
import { type Members, bareList } from '../bare.js';

export class RecentOptions<Settings> {
  /** Names and values by turns. Only primitives, which can neither change nor hold memory. */
  private entries = bareList<unknown>();
  private settings: Settings | undefined;

  find(options: unknown): Settings | undefined {
    if (typeof options !== 'object' || options === null) return undefined;
    const { entries } = this;
    let at = 0;
    for (const name in options) {
      if (at === entries.length || name !== entries[at]) return undefined;
      if (!Object.prototype.hasOwnProperty.call(options, name)) return undefined;
      if ((options as Members)[name] !== entries[at + 1]) return undefined;
      at += 2;
    }
    return at > 0 && at === entries.length ? this.settings : undefined;
  }

  /** `given` has the values that were read from `options` to make `settings`. */
  keep(options: unknown, given: Members, settings: Settings): Settings {
    const { entries } = this;
    let at = 0;
    this.settings = undefined;
    for (const name in options as object) {
      const value = given[name];
      if (!Object.hasOwn(given, name) || Object(value) === value) return settings;
      if (!Object.prototype.hasOwnProperty.call(options, name)) return settings;
      entries[at++] = name;
      entries[at++] = value;
    }
    if (entries.length > at) entries.length = at;
    return (this.settings = settings);
  }
}
