/** Those of crates/wasm/src/exports.rs. An address of 2 GiB or more arrives as a negative number. */
export interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  /** The top of the stack that Rust keeps in the memory. */
  readonly __stack_pointer: { value: number };
  tape_format(): number;
  create(): number;
  tape_address(state: number): number;
  bytes_in_use(): number;
  is_out_of_memory(): number;
  recover(state: number): number;

  readonly scan: Call;
  readonly select: Call;
  readonly scan_fault: Call;
  readonly drop_scanner: Call;
  readonly write_window: Call;
  readonly set_layout: Call;
  readonly drain: Call;
  readonly take_text: Call;
  readonly drop_writer: Call;
  readonly define_key: Call;
  readonly forget_keys: Call;
}

/** Takes the address that `create` returned, then as many numbers as it needs. */
export type Call = (state: number, a: number, b: number, c: number, d: number) => number;
