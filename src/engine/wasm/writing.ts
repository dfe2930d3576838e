// The calls that write.
import { bareList } from '../../bare.js';
import { WriteField, WriteLimit } from '../../tape.js';
import type { Engine } from '../interface.js';
import { takeText } from './exchange.js';
import type { Instance } from './instance.js';
import type { Instances } from './instances.js';
import { type Placement, Placements } from './placements.js';
import { TapeViews } from './tape-views.js';

type Writing = Pick<
  Engine,
  | 'write'
  | 'setLayout'
  | 'drain'
  | 'takeText'
  | 'dropWriter'
  | 'restWriter'
  | 'defineKey'
  | 'forgetKeys'
>;

/** The keys that have ids. An id follows from a key's place here, so any instance can be taught them. */
class Keys {
  private list = bareList<string>();

  teach(instance: Instance): void {
    const { list } = this;
    if (instance.keys !== list) {
      instance.call({ isLost: false }, instance.exports.forget_keys, '');
      instance.keys = list;
      instance.keyCount = 0;
    }
    for (; instance.keyCount < list.length; instance.keyCount++) {
      defineIn(instance, list[instance.keyCount]);
    }
  }

  define(instance: Instance, key: string): number {
    this.teach(instance);
    const id = defineIn(instance, key);
    if (id !== 0) this.list[instance.keyCount++] = key;
    return id;
  }

  forget(): void {
    this.list = bareList();
  }
}

function defineIn(instance: Instance, key: string): number {
  return instance.call({ isLost: false }, instance.exports.define_key, key, key.length);
}

function teachLayout(instance: Instance, placement: Placement, id: number): void {
  if (placement.layout === undefined || placement.layoutIsIn === instance.serial) return;
  const { indent, item, key } = placement.layout;
  const joined = item + key + (indent ?? '');
  const indentLength = indent?.length ?? -1;
  instance.call(
    placement,
    instance.exports.set_layout,
    joined,
    id,
    item.length,
    key.length,
    indentLength,
  );
  placement.layoutIsIn = instance.serial;
}

export function writing(instances: Instances): Writing {
  const placements = new Placements(instances, (exports) => exports.drop_writer);
  const keys = new Keys();
  let views: TapeViews | undefined;

  return {
    write(tape, text) {
      if (views?.buffer !== tape) views = new TapeViews(tape);
      const { doubles } = views;
      const id = doubles[WriteField.Writer] | 0;
      const placement = placements.get(id);
      const instance = placements.instanceOf(placement);
      keys.teach(instance);
      teachLayout(instance, placement, id);
      views.copyTo(instance.memory.tape, doubles[WriteField.End]);
      instance.call(placement, instance.exports.write_window, text);
      instance.memory.tape.copyTo(views, WriteLimit.FirstEntry);
      return takeText();
    },

    setLayout(id, indent, item, key) {
      const placement = placements.get(id);
      placement.layout = { indent, item, key };
      placement.layoutIsIn = 0;
    },

    drain(id, target) {
      const placement = placements.get(id);
      const instance = placements.instanceOf(placement);
      instance.call(placement, instance.exports.drain, target, id);
    },

    takeText(id) {
      const placement = placements.get(id);
      const instance = placements.instanceOf(placement);
      instance.call(placement, instance.exports.take_text, '', id);
      return takeText() ?? '';
    },

    dropWriter: (id) => placements.drop(id),
    restWriter: (id) => placements.rest(id),
    defineKey: (key) => keys.define(instances.newest(), key),
    forgetKeys: () => keys.forget(),
  };
}
