import { complexBuffer, strongestIndex } from '../complex';
import type { ImpulseResponse } from '../frame';
import { SignalError } from '../signal-error';
import type { MeasuredPulse } from './pulse';
import { interpolate, refinePeak } from './sinc';

export interface MeasurePulseOptions {
  /** The radio's carrier, in hertz. */
  readonly centerFrequency: number;
  /** The time kept before the peak, in seconds. The default is 8 samples. */
  readonly before?: number;
  /** The time kept after the peak, in seconds; end it before the first echo. The default is 8 samples. */
  readonly after?: number;
}

const DEFAULT_SAMPLES = 8;

/** The share of each side that fades out, so that the cut does not widen the spectrum. */
const FADE = 0.25;

/**
 * Takes a radio's pulse from captures whose strongest path is the line of sight. They are aligned
 * on that peak in delay and phase and then averaged, the stronger ones counting for more.
 */
export function measurePulse(
  captures: readonly ImpulseResponse[],
  options: MeasurePulseOptions,
): MeasuredPulse {
  if (captures.length === 0) throw new SignalError('Measuring a pulse needs at least one capture.');
  const { sampleInterval } = captures[0];
  const [before, after] = [options.before, options.after].map((time) =>
    time === undefined ? DEFAULT_SAMPLES : Math.round(time / sampleInterval),
  );
  if (!(before >= 1 && after >= 1 && before + after < Infinity)) {
    throw new SignalError('A measured pulse needs at least one sample each side of its peak.');
  }

  const sum = complexBuffer(before + 1 + after);
  for (const capture of captures) {
    const peak = refinePeak(capture.values, strongestIndex(capture.values));
    const top = interpolate(capture.values, peak);
    const stride = sampleInterval / capture.sampleInterval;
    for (let n = 0; n < sum.re.length; n++) {
      const value = interpolate(capture.values, peak + (n - before) * stride);
      sum.re[n] += value.re * top.re + value.im * top.im;
      sum.im[n] += value.im * top.re - value.re * top.im;
    }
  }
  const height = sum.re[before];
  if (!(height > 0 && height < Infinity)) {
    throw new SignalError('The captures are all zero or not finite, so they show no pulse.');
  }

  const finish = (value: number, n: number): number => {
    const outwards = n < before ? (before - n) / (before + 1) : (n - before) / (after + 1);
    const fade = Math.sin((Math.PI / 2) * Math.min(1, (1 - outwards) / FADE)) ** 2;
    return (fade * value) / height;
  };
  const samples = { re: sum.re.map(finish), im: sum.im.map(finish) };
  return { centerFrequency: options.centerFrequency, samples, sampleInterval };
}
