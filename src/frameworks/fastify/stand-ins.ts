// Chooses the Number that a validator is shown in place of a BigInt.

const double = new Float64Array(1);
const bits = new BigInt64Array(double.buffer);

function neighbour(value: number, direction: 1 | -1): number {
  double[0] = value;
  bits[0] += BigInt(value > 0 ? direction : -direction);
  return double[0];
}

/**
 * The nearest double will not do: 2^63 - 1 would fail `exclusiveMaximum: 2 ** 63`, and two ids in a
 * row would fail `uniqueItems`. Each stand-in compares with every one of a schema's `bounds` as
 * its BigInt does, and differs from the others if the bounds leave room for that.
 */
export function chooseStandIns(values: bigint[], bounds: Set<number>): Map<bigint, number> {
  const standIns = new Map<bigint, number>();
  const allBounds = [...bounds];
  let highest = -Infinity;
  for (const value of [...new Set(values)].sort((a, b) => (a < b ? -1 : 1))) {
    let standIn = Number(value);
    if (Number.isFinite(standIn)) {
      if (bounds.has(standIn) && BigInt(standIn) !== value) {
        standIn = neighbour(standIn, value > standIn ? 1 : -1);
      }
      if (standIn <= highest) {
        const unused = neighbour(highest, 1);
        if (!allBounds.some((bound) => bound >= standIn && bound <= unused)) standIn = unused;
      }
      highest = Math.max(highest, standIn);
    }
    standIns.set(value, standIn);
  }
  return standIns;
}
