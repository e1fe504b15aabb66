import type { Point } from '@mint-uwb/geometry';
import type { Random } from '../random';

/** Wave i adds amplitudes[i] exp(j 2 pi (phases[i] - f ranges[i] / c)) to H(f). */
export interface Waves {
  /** In metres. */
  readonly ranges: Float64Array;
  readonly amplitudes: Float64Array;
  /** In turns. */
  readonly phases: Float64Array;
}

/** The waves at a point, valid until the next call. `amplitude` squared is the whole power beside the anchor. */
export type DiffuseField = (agent: Point, directRange: number, amplitude: number) => Waves;

/** The field is followed for this many decay lengths behind the direct path, by when 26 dB are lost. */
export const TAIL_DECAYS = 6;
/** Waves for each metre of range: six to a pulse of 0.5 ns, whose sum is close to Gaussian. */
const WAVES_PER_METRE = 40;
/** The range behind the direct path over which the field builds up, in metres. */
const RISE_LENGTH = 1;
/** The largest sine of a wave's elevation. Upright antennas hear little from above and below. */
const MAX_ELEVATION_SINE = 0.6;
/** Steps of the delay profile's table, which spares two exponentials a wave. */
const PROFILE_STEPS = 2048;

/**
 * The process nu of (2.5), as a fixed sum of plane waves from all sides. Each wave's range follows
 * the agent's position, so one place always has the same field, and the field decorrelates over
 * half a wavelength. A wave that runs out of the delay profile at one end comes back in at the
 * other, where the power is next to nothing: that keeps the field as dense in a plan of any size.
 *
 * The mean power for each metre of range r, an excess e behind the direct path, is
 * exp(-r / decay) (1 - exp(-e / rise)) (decay + rise) / decay².
 */
export function createDiffuseField(decayLength: number, random: Random): DiffuseField {
  const tail = TAIL_DECAYS * decayLength;
  const count = Math.ceil(tail * WAVES_PER_METRE);
  const wavePower = ((decayLength + RISE_LENGTH) / decayLength ** 2) * (tail / count);
  const profile = Float64Array.from({ length: PROFILE_STEPS + 2 }, (_, step) => {
    const excess = (tail * step) / PROFILE_STEPS;
    return Math.sqrt(
      wavePower * Math.exp(-excess / decayLength) * (1 - Math.exp(-excess / RISE_LENGTH)),
    );
  });

  const draw = (low: number, high: number): Float64Array =>
    Float64Array.from({ length: count }, () => random.uniform(low, high));
  const rangesAtOrigin = draw(0, tail);
  const azimuths = draw(0, 2 * Math.PI);
  const levels = draw(0, MAX_ELEVATION_SINE).map((sine) => Math.sqrt(1 - sine * sine));
  const ratesX = azimuths.map((azimuth, wave) => levels[wave] * Math.cos(azimuth));
  const ratesY = azimuths.map((azimuth, wave) => levels[wave] * Math.sin(azimuth));
  const ranges = new Float64Array(count);
  const amplitudes = new Float64Array(count);
  const waves = { ranges, amplitudes, phases: draw(0, 1) };

  return ([x, y], directRange, amplitude) => {
    const scale = amplitude * Math.exp(-directRange / (2 * decayLength));
    for (let wave = 0; wave < count; wave++) {
      const tails =
        (rangesAtOrigin[wave] + ratesX[wave] * x + ratesY[wave] * y - directRange) / tail;
      const share = tails - Math.floor(tails);
      const place = share * PROFILE_STEPS;
      const step = place | 0;
      ranges[wave] = directRange + share * tail;
      amplitudes[wave] =
        scale * (profile[step] + (place - step) * (profile[step + 1] - profile[step]));
    }
    return waves;
  };
}
