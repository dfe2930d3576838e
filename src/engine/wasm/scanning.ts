// The calls that read.
import { ScanField, ScanLimit, ScanRequest } from '../../tape.js';
import type { Engine } from '../interface.js';
import { exchange, takeText } from './exchange.js';
import type { Instance } from './instance.js';
import type { Instances } from './instances.js';
import { type Placement, Placements } from './placements.js';
import { TapeViews } from './tape-views.js';

type Scanning = Pick<Engine, 'scan' | 'select' | 'scanFault' | 'dropScanner' | 'restScanner'>;

export function scanning(instances: Instances): Scanning {
  const placements = new Placements(instances, (exports) => exports.drop_scanner);
  let views: TapeViews | undefined;
  // The codec knows one trie, and each instance has its own. So a change of instance starts the
  // shapes afresh, and the codec is told a generation that counts across all of them.
  let lastSerial = 0;
  let lastGeneration = 0;
  let generation = 0;

  function instanceOf(id: number, placement: Placement): Instance {
    if (id !== 0) return placements.instanceOf(placement);
    // Scanner 0 reads a whole document in one go, and is never given back to the pool. So it is tied
    // to no instance, and the failure of an earlier document is forgotten here.
    placement.isLost = false;
    return instances.newest();
  }

  return {
    scan(tape, input, receive) {
      if (views?.buffer !== tape) views = new TapeViews(tape);
      const { doubles } = views;
      const id = doubles[ScanField.Scanner] | 0;
      const placement = placements.get(id);
      const instance = instanceOf(id, placement);
      const hasMoved = instance.serial !== lastSerial;
      if (hasMoved) doubles[ScanField.Request] |= ScanRequest.ForgetShapes;
      exchange.start = doubles[ScanField.Start];
      doubles[ScanField.Start] = 0;

      views.copyTo(instance.memory.tape, ScanLimit.FirstRecord);
      const { strings } = exchange;
      try {
        const end = instance.call(placement, instance.exports.scan, input);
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
      const placement = placements.get(id);
      const instance = instanceOf(id, placement);
      instance.call(placement, instance.exports.select, selection, id, selection.length);
    },

    scanFault(id) {
      const placement = placements.get(id);
      const instance = instanceOf(id, placement);
      instance.call(placement, instance.exports.scan_fault, '', id);
      return takeText() ?? '';
    },

    dropScanner: (id) => placements.drop(id),
    restScanner: (id) => placements.rest(id),
  };
}
