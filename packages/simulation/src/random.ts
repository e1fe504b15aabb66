import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

export interface Random {
  uniform(low?: number, high?: number): number;
  /** With mean 0. */
  normal(sigma?: number): number;
  poisson(mean: number): number;
}

/**
 * The stream that belongs to a seed and a purpose, such as `'noise', 'A1', 0.3`. Streams are
 * independent, so switching one effect on leaves all others as they were.
 */
export function createRandom(seed: number, ...purpose: (string | number)[]): Random {
  const key = [seed, ...purpose].join('/');
  const generator = xoroshiro128plusFromState([1, 2, 3, 4].map((word) => hash(key, word)));
  const uniform = (low = 0, high = 1): number => low + (high - low) * uniformFloat64(generator);
  let spare = 0;
  let hasSpare = false;

  return {
    uniform,
    normal(sigma = 1) {
      hasSpare = !hasSpare;
      if (!hasSpare) return sigma * spare;
      // Marsaglia's polar method gives two values at once.
      for (;;) {
        const x = generator.next() / 2 ** 31;
        const y = generator.next() / 2 ** 31;
        const square = x * x + y * y;
        if (square >= 1 || square === 0) continue;
        const scale = Math.sqrt((-2 * Math.log(square)) / square);
        spare = scale * y;
        return sigma * scale * x;
      }
    },
    poisson(mean) {
      let count = -1;
      for (let waited = 0; waited <= mean; count++) waited -= Math.log(1 - uniform());
      return count;
    },
  };
}

/** The generator's first values follow its state closely, so like keys must give unlike states. */
function hash(key: string, salt: number): number {
  let state = Math.imul(salt, 0x9e3779b9);
  for (let i = 0; i < key.length; i++) {
    state = Math.imul(state ^ key.charCodeAt(i), 0x85ebca6b);
    state = Math.imul(state ^ (state >>> 15), 0xc2b2ae35);
    state ^= state >>> 13;
  }
  return state;
}
