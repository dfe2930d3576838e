/** The idle ones are kept, with their buffers, up to this number. */
const MOST_IDLE = 3;

interface Link<T> {
  item: T;
  next: Link<T> | undefined;
}

/** Lends out handles to states on the Rust side, and frees those that are never given back. */
export class Pool<Handle extends { readonly id: number }> {
  /** The first `idleCount` are idle. */
  private readonly handles: (Handle | undefined)[] = Array.from({ length: MOST_IDLE });
  private idleCount = 0;
  private freeIds: Link<number> | undefined;
  /** Id 0 is left for work that needs no handle. */
  private nextId = 1;
  /** workerd has no such registry under a compatibility date before 2025-05-05. */
  private readonly abandoned =
    typeof FinalizationRegistry === 'undefined'
      ? undefined
      : new FinalizationRegistry<number>((id) => this.free(id));

  constructor(
    private readonly create: (id: number) => Handle,
    private readonly drop: (id: number) => void,
    private readonly rest?: (id: number) => void,
  ) {}

  take(): Handle {
    if (this.idleCount > 0) {
      const idle = this.handles[--this.idleCount] as Handle;
      // If it is never given back, nothing here may keep it from being collected.
      this.handles[this.idleCount] = undefined;
      return idle;
    }
    const { freeIds } = this;
    this.freeIds = freeIds?.next;
    const handle = this.create(freeIds?.item ?? this.nextId++);
    this.abandoned?.register(handle, handle.id, handle);
    return handle;
  }

  /** One that was left half way may hold much memory, and is not kept. */
  give(handle: Handle, isClean: boolean): void {
    if (isClean && this.idleCount < MOST_IDLE) {
      this.rest?.(handle.id);
      this.handles[this.idleCount++] = handle;
    } else {
      this.abandoned?.unregister(handle);
      this.free(handle.id);
    }
  }

  private free(id: number): void {
    this.drop(id);
    this.freeIds = { item: id, next: this.freeIds };
  }
}
