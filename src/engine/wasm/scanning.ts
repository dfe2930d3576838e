// The calls that read.
import { ScanField, ScanLimit, ScanRequest } from '../../tape.js';
import type { Engine } from '../interface.js';
import { exchange, takeText } from './exchange.js';
import type { Instance } from './instance.js';
import type { Instances } from './instances.js';
import { type Seat, Seats } from './seats.js';
import { TapeViews } from './tape-views.js';

type Scanning = Pick<Engine, 'scan' | 'select' | 'scanFault' | 'dropScanner' | 'restScanner'>;

export function scanning(instances: Instances): Scanning {
  const seats = new Seats(instances, (exports) => exports.drop_scanner);
  let views: TapeViews | undefined;
  // The codec knows one trie, and each instance has its own. So a change of instance starts the
  // shapes afresh, and the codec is told a generation that counts across all of them.
  let lastSerial = 0;
  let lastGeneration = 0;
  let generation = 0;

  function instanceOf(id: number, seat: Seat): Instance {
    if (id !== 0) return seats.instanceOf(seat);
    // No pool says when scanner 0 rests, and its document is over before any other call is made.
    seat.isLost = false;
    return instances.newest();
  }

  return {
    scan(tape, input, receive) {
      if (views?.buffer !== tape) views = new TapeViews(tape);
      const { doubles } = views;
      const id = doubles[ScanField.Scanner] | 0;
      const seat = seats.get(id);
      const instance = instanceOf(id, seat);
      const hasMoved = instance.serial !== lastSerial;
      if (hasMoved) doubles[ScanField.Request] |= ScanRequest.ForgetShapes;
      exchange.start = doubles[ScanField.Start];
      doubles[ScanField.Start] = 0;

      views.copyTo(instance.memory.tape, ScanLimit.FirstRecord);
      const { strings } = exchange;
      try {
        const end = instance.call(seat, instance.exports.scan, input);
        instance.memory.tape.copyTo(views, end);
        if (strings.length > 0) Reflect.apply(receive, undefined, strings);
      } finally {
        if (strings.length > 0) strings.length = 0;
      }

      if (hasMoved || doubles[ScanField.ShapeGeneration] !== lastGeneration) generation++;
      lastSerial = instance.serial;
      lastGeneration = doubles[ScanField.ShapeGeneration];
      doubles[ScanField.ShapeGeneration] = generation;
      return takeText();
    },

    select(id, selection) {
      const seat = seats.get(id);
      const instance = instanceOf(id, seat);
      instance.call(seat, instance.exports.select, selection, id, selection.length);
    },

    scanFault(id) {
      const seat = seats.get(id);
      const instance = instanceOf(id, seat);
      instance.call(seat, instance.exports.scan_fault, '', id);
      return takeText() ?? '';
    },

    dropScanner: (id) => seats.drop(id),
    restScanner: (id) => seats.rest(id),
  };
}
