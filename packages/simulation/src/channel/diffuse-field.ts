import type { Point } from '@mint-uwb/geometry';
import type { Random } from '../random';

/** Takes one wave: its range in metres, and its amplitude and phase at frequency 0. */
export type WaveSink = (range: number, amplitude: number, phase: number) => void;

export interface DiffuseField {
  /** Hands over every wave at a point. `amplitude` squared is the whole power beside the anchor. */
  emit(agent: Point, directRange: number, amplitude: number, sink: WaveSink): void;
}

/** The field is followed for this many decay lengths behind the direct path, by when 26 dB are lost. */
export const TAIL_DECAYS = 6;
/** Waves for each metre of range: six to a pulse of 0.5 ns, whose sum is close to Gaussian. */
const WAVES_PER_METRE = 40;
/** The range behind the direct path over which the field builds up, in metres. */
const RISE_LENGTH = 1;
/** The largest sine of a wave's elevation. Upright antennas hear little from above and below. */
const MAX_ELEVATION_SINE = 0.6;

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
  const waves = new Float64Array(4 * count);
  for (let wave = 0; wave < count; wave++) {
    const azimuth = random.uniform(0, 2 * Math.PI);
    const level = Math.sqrt(1 - random.uniform(0, MAX_ELEVATION_SINE) ** 2);
    const phase = random.uniform(0, 2 * Math.PI);
    const rangeAtOrigin = random.uniform(0, tail);
    waves.set(
      [rangeAtOrigin, level * Math.cos(azimuth), level * Math.sin(azimuth), phase],
      4 * wave,
    );
  }

  return {
    emit([x, y], directRange, amplitude, sink) {
      for (let at = 0; at < waves.length; at += 4) {
        const unwrapped = waves[at] + waves[at + 1] * x + waves[at + 2] * y - directRange;
        const excess = unwrapped - tail * Math.floor(unwrapped / tail);
        const range = directRange + excess;
        const profile = Math.exp(-range / decayLength) * (1 - Math.exp(-excess / RISE_LENGTH));
        sink(range, amplitude * Math.sqrt(wavePower * profile), waves[at + 3]);
      }
    },
  };
}
