// Builds a value from a seed. Each writer gets its own, since writing runs hooks that change it.
const { FORMS } = require('./forms.js');

const ALL = Object.values(FORMS);
const READ = ALL.filter((form) => form.isRead);
const LATIN1 = [
  ...'aZ0 "\\/<>&\0\b\n\x1f\x7f\x80éÿ',
  'word',
  'https://host/a/b',
  'a run of plain text, ',
];
const WIDE = [...LATIN1, ...'\u0100\u0122\u07ff\u0800€\u2028\u8022\uff5e\uffff🚀'];
const KEYS = ['id', 'name', 'a', 'ab', '', 'a\0', 'abcdefgh', 'abcdefghi', 'ÿ', '\uff5e', '🚀'];
const TRAPS = Object.getOwnPropertyNames(Reflect).filter((name) => name !== 'apply');
const PATCHES = [
  [Object.prototype, 'toJSON'],
  [Object.prototype, Symbol.toStringTag],
  [Array.prototype, 'toJSON'],
  [BigInt.prototype, 'toJSON'],
  [Date.prototype, 'toJSON'],
  [Date.prototype, 'toISOString'],
  [Date.prototype, 'toDict'],
];

class Generator {
  /** The user code that has run. */
  log = [];
  hasBigInts = false;
  /** Whether a hook has emptied a container that a cycle leads back to. */
  hasEmptiedCycle = false;
  #state;
  #depth = 0;
  #largeLeft = 1;
  #containers = [];
  #cycles = [];
  #cycleTargets = [];
  #undo = [];

  /** `write` is what a hook that writes calls. With `isPlain`, only forms that Rust reads are used. */
  constructor(seed, isPlain, write) {
    this.#state = seed;
    Object.assign(this, { isPlain, write });
  }

  below(count) {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % count;
  }

  chance = (oneIn) => this.below(oneIn) === 0;
  pick = (list) => list[this.below(list.length)];
  #join = (pieces) =>
    Array.from({ length: this.below(this.pick([4, 16])) }, () => this.pick(pieces)).join('');
  latin1 = () => this.#join(LATIN1);
  text = () => this.#join(this.pick([LATIN1, WIDE]));
  double = () => (this.below(2e9) + 0.25) * 10 ** (this.below(40) - 25) * this.pick([1, -1]);
  bigInt = (value) => ((this.hasBigInts = true), value);

  value(form) {
    if (this.#depth > 3) return this.pick([1, 'leaf', null, 0.5]);
    form ??= this.pick(this.isPlain || !this.chance(3) ? READ : ALL);
    if (form.isLarge && (this.#largeLeft-- <= 0 || (this.#depth > 0 && !this.chance(4))))
      return this.text();
    this.#depth++;
    const value = form.make(this);
    this.#depth--;
    if (typeof value === 'object' && value !== null) this.#containers.push(value);
    return value;
  }

  /** The whole value, in which every cycle has been closed. */
  document() {
    const root = this.chance(8)
      ? this.value()
      : this.chance(2)
        ? this.fill({ first: this.value() })
        : this.list();
    this.#containers.push(root);
    for (const link of this.#cycles) link.back = this.pick(this.#containers);
    this.#cycleTargets = this.#cycles.map((link) => link.back);
    return root;
  }

  list = () => Array.from({ length: this.below(5) }, () => this.value());

  fill(object) {
    for (let count = this.below(5); count > 0; count--) {
      const key = this.pick([
        this.pick(KEYS),
        this.pick(KEYS),
        this.text(),
        'k'.repeat(this.below(40)),
      ]);
      Reflect.defineProperty(object, key, {
        value: this.value(),
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
    return object;
  }

  cycle() {
    this.#cycles.push({ back: null });
    return this.#cycles.at(-1);
  }

  noting(name, result, action) {
    const id = this.below(1000);
    return (key) => {
      this.log.push(`${name} ${id} ${typeof key === 'string' ? key : ''}`);
      action?.();
      return result;
    };
  }

  traced(target) {
    const trap =
      (name) =>
      (...args) => (this.log.push(`${name} ${String(args[1])}`), Reflect[name](...args));
    return new Proxy(target, Object.fromEntries(TRAPS.map((name) => [name, trap(name)])));
  }

  /** Changes any container of the value, which may be open, written or still to come. */
  meddling() {
    return () => {
      // The outer containers were made last.
      const target = this.#containers.at(
        -1 - this.below(Math.min(this.pick([3, 99]), this.#containers.length)),
      );
      if (Object(target) !== target || ArrayBuffer.isView(target) || 'isShared' in target) return;
      const key = this.pick([...Object.keys(target), 'added']);
      const change = (descriptor) => Reflect.defineProperty(target, key, descriptor);
      this.pick([
        () => Reflect.deleteProperty(target, key),
        () => change({ value: this.pick(['changed', 0.5, [{}]]), enumerable: true }),
        () => change({ enumerable: false }),
        () => change({ get: this.noting('late getter', 1) }),
        () => Array.isArray(target) && Reflect.set(target, 'length', this.below(3)),
        () => Reflect.setPrototypeOf(target, { [key]: 'inherited' }),
        () => Object.keys(target).forEach((name) => Reflect.deleteProperty(target, name)),
        () => globalThis.gc({ type: 'minor' }),
      ])();
      this.hasEmptiedCycle ||=
        this.#cycleTargets.includes(target) && Object.keys(target).length === 0;
    };
  }

  /** Patches a built-in prototype until `restore` is called. */
  patching() {
    const [prototype, name] = this.pick(PATCHES);
    const value = typeof name === 'symbol' ? 'Tagged' : this.noting('patched', 'by a patch');
    return () => {
      const before = Object.getOwnPropertyDescriptor(prototype, name);
      this.#undo.push(() =>
        before ? Object.defineProperty(prototype, name, before) : delete prototype[name],
      );
      Object.defineProperty(prototype, name, { value, configurable: true });
    };
  }

  restore() {
    while (this.#undo.length > 0) this.#undo.pop()();
  }

  /** Its argument is made apart, since a cycle through such a hook would fill the stack. */
  writing() {
    return () => this.write([{ inner: this.noting('inner', 1) }, { toJSON: () => ['nested'] }]);
  }
}

module.exports = { Generator };
