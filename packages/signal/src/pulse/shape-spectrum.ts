import { complexBuffer, type ComplexBuffer } from '../complex';
import { nextPowerOfTwo } from '../fft/engine';
import { createFft } from '../fft/fft';
import type { FrequencyResponse, ImpulseResponse } from '../frame';
import { SignalError } from '../signal-error';
import type { Pulse } from './pulse';
import { waveformOf } from './waveform';

/** Four million samples take 64 MB. A grid that asks for more has a wrong unit. */
export const MOST_SAMPLES = 2 ** 22;

/** Plans h(t) = sum of P(f - fc) H(f) exp(j 2 pi (f - fc) t) df, for responses on the grid of one. */
export function planSpectrumShaping(
  pulse: Pulse,
  like: FrequencyResponse,
  longestInterval: number,
): (values: ComplexBuffer) => ImpulseResponse {
  checkGrid(pulse, like);
  const waveform = waveformOf(pulse);
  const step = like.frequencyStep;
  // With the centre on a bin, moving to baseband only moves indices, and the result is periodic.
  const centre = Math.round((pulse.centerFrequency - like.startFrequency) / step);
  const reach = waveform.spectrumReach / step;
  const first = Math.max(0, Math.floor(centre - reach));
  const bins = Math.min(like.values.re.length - 1, Math.ceil(centre + reach)) - first + 1;

  const least = (1 - 1e-12) / (step * longestInterval);
  if (least > MOST_SAMPLES) {
    throw new SignalError(
      `A frequency step of ${step} Hz is too fine to shape: the result would have over ${MOST_SAMPLES} samples.`,
    );
  }
  const length = nextPowerOfTwo(least);
  const fft = createFft(length);

  const offsets = new Float64Array(bins).map((_, k) => (first + k - centre) * step);
  const spectrum = waveform.spectrum(offsets);
  // The factor `length` undoes the inverse transform's own scale.
  const windowRe = spectrum.re.map((value) => value * step * length);
  const windowIm = spectrum.im.map((value) => value * step * length);
  const firstSlot = first - centre;

  return ({ re, im }) => {
    const values = complexBuffer(length);
    const { re: outRe, im: outIm } = values;
    for (let k = 0; k < bins; k++) {
      // The mask wraps negative frequencies to the end.
      const slot = (firstSlot + k) & (length - 1);
      outRe[slot] += windowRe[k] * re[first + k] - windowIm[k] * im[first + k];
      outIm[slot] += windowRe[k] * im[first + k] + windowIm[k] * re[first + k];
    }
    fft.inverse(values);
    return { kind: 'impulse-response', values, startDelay: 0, sampleInterval: 1 / (length * step) };
  };
}

function checkGrid(pulse: Pulse, response: FrequencyResponse): void {
  const { startFrequency, frequencyStep, values } = response;
  if (!Number.isFinite(startFrequency + frequencyStep) || frequencyStep <= 0) {
    throw new SignalError(
      `A frequency response needs a finite start and a positive step, not ${startFrequency} and ${frequencyStep} Hz.`,
    );
  }
  const endFrequency = startFrequency + (values.re.length - 1) * frequencyStep;
  const [low, high] = waveformOf(pulse).band.map((edge) => pulse.centerFrequency + edge);
  // The bin that would follow either end may lie on the band's edge, where the pulse has nothing.
  const slack = frequencyStep * (1 + 1e-6);
  if (low < startFrequency - slack || high > endFrequency + slack) {
    throw new SignalError(
      `The pulse needs ${formatBand(low, high)}, but the response covers ${formatBand(startFrequency, endFrequency)}. ` +
        'Move its centre frequency or make it longer.',
    );
  }
}

function formatBand(low: number, high: number): string {
  const gigahertz = (frequency: number): number => Number((frequency / 1e9).toPrecision(5));
  return `${gigahertz(low)} to ${gigahertz(high)} GHz`;
}
