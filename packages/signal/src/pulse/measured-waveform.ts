import { complexBuffer, strongestIndex, type ComplexBuffer } from '../complex';
import { SignalError } from '../signal-error';
import type { MeasuredPulse, Waveform } from './pulse';
import { interpolate, refinePeak } from './sinc';

/** The share of the energy that may lie beyond each end of the band: a capture's noise is everywhere. */
const ENERGY_BEYOND_BAND = 0.005;

/** Points at which the spectrum is surveyed. They resolve its width to a fraction of a percent. */
const SURVEY_POINTS = 2048;

export function measuredWaveform({ samples, sampleInterval }: MeasuredPulse): Waveform {
  if (!(sampleInterval > 0 && sampleInterval < Infinity)) {
    throw new SignalError(`A pulse's sample interval must be positive, not ${sampleInterval}.`);
  }
  if (samples.re.length !== samples.im.length) {
    throw new SignalError('A measured pulse needs as many imaginary parts as real ones.');
  }
  const peak = refinePeak(samples, strongestIndex(samples));
  const unit = dividedBy(samples, interpolate(samples, peak));
  if (unit.re.length === 0 || !unit.re.every(Number.isFinite)) {
    throw new SignalError('A measured pulse needs finite samples that are not all zero.');
  }
  const nyquist = 0.5 / sampleInterval;

  function sample(times: Float64Array): ComplexBuffer {
    const values = complexBuffer(times.length);
    times.forEach((time, i) => {
      ({ re: values.re[i], im: values.im[i] } = interpolate(unit, peak + time / sampleInterval));
    });
    return values;
  }

  function spectrum(frequencies: Float64Array): ComplexBuffer {
    const values = complexBuffer(frequencies.length);
    frequencies.forEach((frequency, i) => {
      if (Math.abs(frequency) > nyquist) return;
      for (let n = 0; n < unit.re.length; n++) {
        const angle = -2 * Math.PI * frequency * (n - peak) * sampleInterval;
        const cos = Math.cos(angle);
        const sin = Math.sin(angle);
        values.re[i] += sampleInterval * (unit.re[n] * cos - unit.im[n] * sin);
        values.im[i] += sampleInterval * (unit.re[n] * sin + unit.im[n] * cos);
      }
    });
    return values;
  }

  return { ...survey(spectrum, nyquist), spectrumReach: nyquist, sample, spectrum };
}

function dividedBy({ re, im }: ComplexBuffer, by: { re: number; im: number }): ComplexBuffer {
  const power = by.re ** 2 + by.im ** 2;
  return {
    re: re.map((_, n) => (re[n] * by.re + im[n] * by.im) / power),
    im: im.map((_, n) => (im[n] * by.re - re[n] * by.im) / power),
  };
}

function survey(
  spectrum: Waveform['spectrum'],
  nyquist: number,
): Pick<Waveform, 'duration' | 'effectiveBandwidth' | 'band'> {
  const step = (2 * nyquist) / SURVEY_POINTS;
  const frequencies = new Float64Array(SURVEY_POINTS).map((_, k) => (k + 0.5) * step - nyquist);
  const { re, im } = spectrum(frequencies);
  const power = re.map((_, k) => re[k] ** 2 + im[k] ** 2);
  const energy = power.reduce((sum, value) => sum + value);
  const mean = (of: (frequency: number) => number): number =>
    power.reduce((sum, value, k) => sum + value * of(frequencies[k]), 0) / energy;
  const centroid = mean((frequency) => frequency);

  const below = (share: number): number => {
    let sum = 0;
    return frequencies[power.findIndex((value) => (sum += value) >= share * energy)];
  };
  // A raised cosine of any roll-off is 1 / duration wide at half its amplitude.
  const halfAmplitude = Math.max(...power) / 4;
  const isStrong = (value: number): boolean => value >= halfAmplitude;
  const width = (power.findLastIndex(isStrong) - power.findIndex(isStrong) + 1) * step;

  return {
    duration: 1 / width,
    effectiveBandwidth: Math.sqrt(mean((frequency) => (frequency - centroid) ** 2)),
    band: [below(ENERGY_BEYOND_BAND), below(1 - ENERGY_BEYOND_BAND)],
  };
}
