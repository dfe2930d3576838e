import { bareList } from '../../bare.js';
import type { Call, Exports } from './exports.js';
import type { Caller, Instance } from './instance.js';
import type { Instances } from './instances.js';

export interface Layout {
  indent: string | undefined;
  item: string;
  key: string;
}

/** What is known of one scanner or writer. */
export class Seat implements Caller {
  isLost = false;
  /** Where its document is open. Between documents it is tied to no instance. */
  instance: Instance | undefined;
  /** A writer keeps its layout from one document to the next, so this follows it. */
  layout: Layout | undefined;
  /** The serial number of the instance that has the layout. */
  layoutIsIn = 0;
}

/** Scanners or writers by id. */
export class Seats {
  private readonly byId = bareList<Seat | undefined>();

  constructor(
    private readonly instances: Instances,
    private readonly dropperOf: (exports: Exports) => Call,
  ) {}

  get(id: number): Seat {
    return (this.byId[id] ??= new Seat());
  }

  /** The first call for a document ties its seat to an instance. */
  instanceOf(seat: Seat): Instance {
    return (seat.instance ??= this.instances.open());
  }

  rest(id: number): void {
    const seat = this.get(id);
    const { instance } = seat;
    seat.instance = undefined;
    seat.isLost = false;
    if (instance !== undefined) this.instances.close(instance);
  }

  drop(id: number): void {
    const seat = this.get(id);
    const { instance } = seat;
    this.byId[id] = undefined;
    const home = instance ?? this.instances.current;
    try {
      // An instance that has had a call cut off is on its way out, with all that it holds.
      if (home?.hasFailed === false) home.call(seat, this.dropperOf(home.exports), '', id);
    } finally {
      if (instance !== undefined) this.instances.close(instance);
    }
  }
}
