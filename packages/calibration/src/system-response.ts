import { createPeriodAnalyser } from '@mint-uwb/signal';
import type { FrequencyResponse, SoundingBand } from '@mint-uwb/signal';
import { CalibrationError, type ChannelCalibration } from './calibration';
import { quantile } from './quantile';

/** The spectrum of the through less the crosstalk: the code times the response of the sounder. */
export interface SystemResponse {
  readonly spectrum: FrequencyResponse;
  /** The index of the bin at the carrier, where the code has next to no power. */
  readonly carrierBin: number;
  /** The power of a bin in the pass band. */
  readonly level: number;
  /** The power of the noise in a bin. */
  readonly noise: number;
  /** The first and the last bin that hold signal. */
  readonly usable: readonly [number, number];
}

/** The quantile of bin powers taken for the pass band, which must then fill a fifth of the bins. */
const PASS_BAND_QUANTILE = 0.8;

/** As a power ratio (10 dB). Pure noise comes out at about 4. */
const LEAST_SNR = 10;

/** Bins this far below the pass band (40 dB) count as outside it, however low the noise. */
export const STOP_BAND_LEVEL = 1e-4;

/** Bins in a row that must hold signal at each end of the band, so that a spur does not extend it. */
const EDGE_RUN = 4;

/** Fewer bins than this are too far apart in frequency to tell noise from the response's own shape. */
const LEAST_BINS_FOR_NOISE = 32;

/** The median of a squared standard normal variable. */
const CHI_SQUARED_MEDIAN = 0.455;

/** Throws if the through holds no signal. `index` numbers the channel in that message. */
export function systemResponse(
  band: SoundingBand,
  { through, crosstalk }: ChannelCalibration,
  index: number,
): SystemResponse {
  const spectrum = createPeriodAnalyser(band).spectrum({
    re: through.re.map((value, n) => value - crosstalk.re[n]),
    im: through.im.map((value, n) => value - crosstalk.im[n]),
  });
  const { re, im } = spectrum.values;
  const carrierBin = Math.round((band.carrier - spectrum.startFrequency) / spectrum.frequencyStep);
  const power = re.map((_, k) => (k === carrierBin ? 0 : re[k] ** 2 + im[k] ** 2));
  const level = quantile(power.slice(), PASS_BAND_QUANTILE);
  const noise = noisePower(power.filter((_, k) => k !== carrierBin));

  const threshold = Math.max(LEAST_SNR * noise, STOP_BAND_LEVEL * level);
  const run = Math.min(EDGE_RUN, power.length);
  const startsRun = (_: number, start: number): boolean =>
    start + run <= power.length &&
    power.subarray(start, start + run).every((p, k) => p > threshold || start + k === carrierBin);
  const first = power.findIndex(startsRun);
  if (!(level > threshold) || first < 0) {
    throw new CalibrationError(
      `The through of receiver ${index + 1} holds no signal. Join its cable to the transmitter's, ` +
        `and check that the transmitter is on and that the order is ${band.order}.`,
    );
  }
  const usable = [first, power.findLastIndex(startsRun) + run - 1] as const;
  return { spectrum, carrierBin, level, noise, usable };
}

/**
 * Every M-sequence has a flat spectrum and a sounder's response is smooth, so the roughness of the
 * magnitudes is noise. This needs neither repeats nor the code. Noise of power P moves a magnitude
 * with variance P / 2, and a second difference with six times that.
 */
function noisePower(power: Float64Array): number {
  if (power.length < LEAST_BINS_FOR_NOISE) return 0;
  const magnitude = power.map(Math.sqrt);
  const roughness = magnitude
    .subarray(2)
    .map((next, k) => (next - 2 * magnitude[k + 1] + magnitude[k]) ** 2);
  return quantile(roughness, 0.5) / (3 * CHI_SQUARED_MEDIAN);
}
