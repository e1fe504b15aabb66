import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export interface Random {
  uniform(least?: number, most?: number): number;
  /** With mean 0 and variance 1. */
  normal(): number;
}

export function createRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // The first numbers from neighbouring seeds are alike.
  generator.jump();
  const uniform = (least = 0, most = 1): number =>
    least + (most - least) * uniformFloat64(generator);
  return {
    uniform,
    // Box and Muller's transform.
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}
