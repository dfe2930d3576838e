// A float with 4 GiB of items after it. A reader that keeps the distance to the end in 32 bits sees
// only the remainder, and cuts the float short if that is less than its length.
const { FOUR_GIB } = require('./support');

const HEAD = Buffer.from('[0.123456789');
// Padded, so that the array is short enough to be built.
const ITEM = Buffer.from(',7'.padEnd(2 ** 20));
const EXPECTED = [0.123456789, ...Array(FOUR_GIB / ITEM.length).fill(7)];

/** The length of the document that ends 2^32 + `remainder` bytes after the float begins. */
const lengthFor = (remainder) => 1 + FOUR_GIB + remainder;

module.exports = { EXPECTED, HEAD, ITEM, lengthFor };
