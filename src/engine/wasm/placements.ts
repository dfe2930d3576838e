import { bareList } from '../../bare.js';
import type { Call, Exports } from './exports.js';
import type { Caller, Instance } from './instance.js';
import type { Instances } from './instances.js';

export interface Layout {
  indent: string | undefined;
  item: string;
  key: string;
}

/** Which instance of the module a scanner or writer is in, and what it needs in order to move. */
export class Placement implements Caller {
  isLost = false;
  /** Where its document is open. Between documents it is tied to no instance. */
  instance: Instance | undefined;
  /** A writer keeps its layout from one document to the next, so this follows it. */
  layout: Layout | undefined;
  /** The serial number of the instance that has the layout. */
  layoutIsIn = 0;
}

/** The placement of each scanner, or of each writer, by its id. */
export class Placements {
  private readonly byId = bareList<Placement | undefined>();

  constructor(
    private readonly instances: Instances,
    private readonly dropperOf: (exports: Exports) => Call,
  ) {}

  get(id: number): Placement {
    return (this.byId[id] ??= new Placement());
  }

  /** The first call for a document ties its scanner or writer to an instance. */
  instanceOf(placement: Placement): Instance {
    return (placement.instance ??= this.instances.open());
  }

  rest(id: number): void {
    const placement = this.get(id);
    const { instance } = placement;
    placement.instance = undefined;
    placement.isLost = false;
    if (instance !== undefined) this.instances.close(instance);
  }

  drop(id: number): void {
    const placement = this.get(id);
    const { instance } = placement;
    this.byId[id] = undefined;
    const home = instance ?? this.instances.current;
    try {
      // An instance that has had a call cut off is on its way out, with all that it holds.
      if (home?.hasFailed === false) home.call(placement, this.dropperOf(home.exports), '', id);
    } finally {
      if (instance !== undefined) this.instances.close(instance);
    }
  }
}
