//! Prints the TypeScript side of the tape's definition.

fn main() {
    print!("{}", ujson_core::tape::typescript());
}
