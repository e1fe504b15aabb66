import { SignalError } from '../signal-error';

/** For each order, the lags of the earlier bits whose XOR is the next one. */
const LAGS: Readonly<Record<number, readonly number[]>> = {
  2: [1, 2],
  3: [2, 3],
  4: [3, 4],
  5: [3, 5],
  6: [5, 6],
  7: [6, 7],
  8: [4, 5, 6, 8],
  9: [4, 9],
  10: [7, 10],
  11: [9, 11],
  12: [1, 5, 8, 12],
  13: [8, 11, 12, 13],
  14: [2, 12, 13, 14],
  15: [7, 15],
  16: [4, 13, 15, 16],
};

/** Where the sequences of Ilmsens sounders begin. The other orders begin with ones. */
const FIRST_BITS: Readonly<Record<number, string>> = {
  9: '111111100',
  12: '111110100010',
  15: '000000011111110',
};

/** The number of chips in one period: 2^order - 1. */
export function sequenceLength(order: number): number {
  if (!Number.isInteger(order) || !(order in LAGS)) {
    throw new SignalError(`An M-sequence has a whole order from 2 to 16, not ${order}.`);
  }
  return 2 ** order - 1;
}

/** One period of a maximum-length sequence, as +1 and -1. Orders 9, 12 and 15 are Ilmsens's. */
export function mSequence(order: number): Float64Array {
  const bits = new Uint8Array(sequenceLength(order));
  bits.set(Array.from(FIRST_BITS[order] ?? '1'.repeat(order), Number));
  for (let n = order; n < bits.length; n++) {
    for (const lag of LAGS[order]) bits[n] ^= bits[n - lag];
  }
  return Float64Array.from(bits, (bit) => 2 * bit - 1);
}
