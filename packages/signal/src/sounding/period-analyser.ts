import { complexBuffer } from '../complex';
import { createFft } from '../fft/fft';
import type { FrequencyResponse } from '../frame';
import { SignalError } from '../signal-error';
import { sequenceLength } from './m-sequence';
import { loadPeriod, type Period } from './period';

/** What fixes the frequencies that an M-sequence sounder measures. */
export interface SoundingBand {
  /** A period has 2^order - 1 chips. */
  readonly order: number;
  /** Chips a second. */
  readonly clock: number;
  /** The frequency of the I/Q converter in hertz, or 0 for real samples at baseband. */
  readonly carrier: number;
}

export interface PeriodAnalyser {
  /**
   * The transform of a period, by rising frequency: bin k is at carrier + k clock / N, for signed k
   * with I/Q samples and for k from 0 with real ones. Given a correlator's output, it is the
   * channel's frequency response. The values are overwritten by the next call.
   */
  spectrum(period: Period): FrequencyResponse;
}

export function createPeriodAnalyser({ order, clock, carrier }: SoundingBand): PeriodAnalyser {
  const length = sequenceLength(order);
  if (!(clock > 0 && clock < Infinity)) {
    throw new SignalError(`The clock must be a positive frequency, not ${clock}.`);
  }
  if (!(carrier >= 0 && carrier < Infinity)) {
    throw new SignalError(`The carrier must be 0 or a positive frequency, not ${carrier}.`);
  }
  const fft = createFft(length);
  const work = complexBuffer(length);
  const fromZero = (length + 1) / 2;
  const belowZero = carrier === 0 ? 0 : length - fromZero;
  const values = complexBuffer(belowZero + fromZero);
  const frequencyStep = clock / length;
  const startFrequency = carrier - belowZero * frequencyStep;

  return {
    spectrum(period) {
      loadPeriod(work, period);
      fft.forward(work);
      for (const part of ['re', 'im'] as const) {
        values[part].set(work[part].subarray(length - belowZero));
        values[part].set(work[part].subarray(0, fromZero), belowZero);
      }
      return { kind: 'frequency-response', values, startFrequency, frequencyStep };
    },
  };
}
