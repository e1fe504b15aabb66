import { complexBuffer, type ComplexBuffer } from '../complex';
import { SignalError } from '../signal-error';

/** One period of a received code at one sample a chip: I + jQ, or real samples at baseband. */
export type Period = ComplexBuffer | Float64Array;

/** Copies a period into a buffer of its length. */
export function loadPeriod(target: ComplexBuffer, period: Period): void {
  const { length } = target.re;
  const wrong = ('re' in period ? [period.re, period.im] : [period]).find(
    (part) => part.length !== length,
  );
  if (wrong) throw new SignalError(`A period has ${wrong.length} samples, not ${length}.`);
  if ('re' in period) {
    target.re.set(period.re);
    target.im.set(period.im);
  } else {
    target.re.set(period);
    target.im.fill(0);
  }
}

/** The sample-by-sample mean. It divides the power of the noise by the number of periods. */
export function averagePeriods(periods: readonly Period[]): ComplexBuffer {
  if (periods.length === 0) throw new SignalError('An average needs at least one period.');
  const { length } = 're' in periods[0] ? periods[0].re : periods[0];
  const mean = complexBuffer(length);
  const loaded = complexBuffer(length);
  for (const period of periods) {
    loadPeriod(loaded, period);
    for (let n = 0; n < length; n++) {
      mean.re[n] += loaded.re[n] / periods.length;
      mean.im[n] += loaded.im[n] / periods.length;
    }
  }
  return mean;
}
