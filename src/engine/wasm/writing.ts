// The calls that write.
import { bareList } from '../../bare.js';
import { WriteField, WriteLimit } from '../../tape.js';
import type { Engine } from '../interface.js';
import { takeText } from './exchange.js';
import type { Instance } from './instance.js';
import type { Instances } from './instances.js';
import { type Seat, Seats } from './seats.js';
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

function teachLayout(instance: Instance, seat: Seat, id: number): void {
  if (seat.layout === undefined || seat.layoutIsIn === instance.serial) return;
  const { indent, item, key } = seat.layout;
  const joined = item + key + (indent ?? '');
  const indentLength = indent?.length ?? -1;
  instance.call(
    seat,
    instance.exports.set_layout,
    joined,
    id,
    item.length,
    key.length,
    indentLength,
  );
  seat.layoutIsIn = instance.serial;
}

export function writing(instances: Instances): Writing {
  const seats = new Seats(instances, (exports) => exports.drop_writer);
  const keys = new Keys();
  let views: TapeViews | undefined;

  return {
    write(tape, text) {
      if (views?.buffer !== tape) views = new TapeViews(tape);
      const { doubles } = views;
      const id = doubles[WriteField.Writer] | 0;
      const seat = seats.get(id);
      const instance = seats.instanceOf(seat);
      keys.teach(instance);
      teachLayout(instance, seat, id);
      views.copyTo(instance.memory.tape, doubles[WriteField.End]);
      instance.call(seat, instance.exports.write_window, text);
      instance.memory.tape.copyTo(views, WriteLimit.FirstEntry);
      return takeText();
    },

    setLayout(id, indent, item, key) {
      const seat = seats.get(id);
      seat.layout = { indent, item, key };
      seat.layoutIsIn = 0;
    },

    drain(id, target) {
      const seat = seats.get(id);
      const instance = seats.instanceOf(seat);
      instance.call(seat, instance.exports.drain, target, id);
    },

    takeText(id) {
      const seat = seats.get(id);
      const instance = seats.instanceOf(seat);
      instance.call(seat, instance.exports.take_text, '', id);
      return takeText() ?? '';
    },

    dropWriter: (id) => seats.drop(id),
    restWriter: (id) => seats.rest(id),
    defineKey: (key) => keys.define(instances.newest(), key),
    forgetKeys: () => keys.forget(),
  };
}
