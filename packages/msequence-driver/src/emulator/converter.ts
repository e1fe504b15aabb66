import type { Random } from './random';

/** 14 bits over ±0.8 V, as a real unit of order 9 reports. */
export const FULL_SCALE = 0.8;
const HALF_RANGE = 2 ** 13;
export const VOLTS_PER_STEP = FULL_SCALE / HALF_RANGE;
export const MOST_CONVERSIONS = 2 ** 31 / HALF_RANGE;

/** In standard deviations: noise reaches this far about once in a billion conversions. */
const NOISE_REACH = 6;
/** In steps. With this much noise, the rounding error is independent of the signal. */
const DITHERING_NOISE = 0.5;
/** The variance of that error, in square steps. */
const ROUNDING_VARIANCE = 1 / 12;

/** The sum, in steps, of `count` conversions of one voltage, each with its own noise. */
export type Converter = (volts: number, count: number) => number;

export function createConverter(noiseVolts: number, random: Random): Converter {
  const noise = noiseVolts / VOLTS_PER_STEP;
  const convert = (steps: number): number =>
    Math.max(-HALF_RANGE, Math.min(HALF_RANGE - 1, Math.round(steps)));

  return (volts, count) => {
    const steps = volts / VOLTS_PER_STEP;
    const headroom = HALF_RANGE - 1 - Math.abs(steps);
    if (noise === 0 || headroom < -NOISE_REACH * noise - 1) return count * convert(steps);
    if (noise >= DITHERING_NOISE && headroom > NOISE_REACH * noise) {
      // Away from the limits the sum is Gaussian, so one draw stands for all the conversions.
      const sigma = Math.sqrt(count * (noise ** 2 + ROUNDING_VARIANCE));
      return Math.round(count * steps + sigma * random.normal());
    }
    let sum = 0;
    for (let done = 0; done < count; done++) sum += convert(steps + noise * random.normal());
    return sum;
  };
}
