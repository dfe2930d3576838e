/** Takes values from an iterable or a stream, one at a time, and can let go of it at any moment. */
export interface Puller<Result = IteratorResult<unknown>> {
  next(): Promise<Result>;
  /** Closes the source unless it has ended. Does not wait for a `next` that is still pending. */
  close(): Promise<void>;
}
