import { type ComplexBuffer, type Pulse, pulseSpectrum, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { Random } from '../random';
import { SimulationError } from '../simulation-error';
import { amplitudeOf, type ChannelOptions } from './settings';
import type { FrequencyGrid } from './synthesis';

/** At 6.25 MHz a bin, this is 400 GHz of band. */
const MAX_BINS = 65_536;

/** A power of two of bins around the pulse's band, with delays unambiguous up to a range in metres. */
export function gridFor(pulse: Pulse, maxRange: number): FrequencyGrid {
  const band = 'rollOff' in pulse ? (1 + pulse.rollOff) / pulse.duration : 1 / pulse.sampleInterval;
  const frequencyStep = Math.round(SPEED_OF_LIGHT / maxRange);
  const bins = 2 ** Math.ceil(Math.log2(band / frequencyStep + 2));
  if (!(bins <= MAX_BINS)) {
    throw new SimulationError(
      `A band of ${band / 1e9} GHz and ranges up to ${Math.round(maxRange)} m need more than ${MAX_BINS} bins. Check the units of the pulse and the plan.`,
    );
  }
  return {
    startFrequency: pulse.centerFrequency - (bins / 2) * frequencyStep,
    frequencyStep,
    bins,
  };
}

/** Turns H(f) into what a receiver reports, in place: with white noise, its gain and its own phase. */
export function createReceiver(
  pulse: Pulse,
  grid: FrequencyGrid,
  { noiseLevel = -50, gain = 1, randomPhase = false }: ChannelOptions,
): (values: ComplexBuffer, random: Random) => void {
  const sigma = amplitudeOf(noiseLevel) * Math.sqrt(processingGain(pulse, grid) / 2);
  return ({ re, im }, random) => {
    const phase = random.uniform(0, randomPhase ? 2 * Math.PI : 0);
    const [gainRe, gainIm] = [gain * Math.cos(phase), gain * Math.sin(phase)];
    for (let bin = 0; bin < re.length; bin++) {
      const noisyRe = re[bin] + random.normal(sigma);
      const noisyIm = im[bin] + random.normal(sigma);
      re[bin] = noisyRe * gainRe - noisyIm * gainIm;
      im[bin] = noisyRe * gainIm + noisyIm * gainRe;
    }
  };
}

/** By how much shaping lowers the power of white noise against a path: |sum of S|² / sum of |S|². */
function processingGain(pulse: Pulse, grid: FrequencyGrid): number {
  const offsets = Float64Array.from(
    { length: grid.bins },
    (_, bin) => grid.startFrequency + bin * grid.frequencyStep - pulse.centerFrequency,
  );
  const { re, im } = pulseSpectrum(pulse, offsets);
  const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);
  return (sum(re) ** 2 + sum(im) ** 2) / sum(re.map((value, bin) => value ** 2 + im[bin] ** 2));
}
