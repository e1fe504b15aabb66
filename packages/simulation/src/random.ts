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
  let spare: number | undefined;

  return {
    uniform,
    normal(sigma = 1) {
      if (spare !== undefined) {
        const value = spare;
        spare = undefined;
        return sigma * value;
      }
      // Box and Muller's transform gives two values at once.
      const radius = Math.sqrt(-2 * Math.log(1 - uniform()));
      const angle = uniform(0, 2 * Math.PI);
      spare = radius * Math.sin(angle);
      return sigma * radius * Math.cos(angle);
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
