import { complexBuffer, pulseDuration, samplePulse } from '@mint-uwb/signal';
import type { ComplexBuffer, Pulse } from '@mint-uwb/signal';

/** Table rows a sample. Linear interpolation between them errs by under 1e-4 of the peak. */
const PHASES = 64;
/** The tail is cut where it stays below this share of the peak: -54 dB, far under diffuse multipath. */
const TAIL_LEVEL = 2e-3;
/** In pulse durations. It bounds the work for a pulse whose tail hardly decays, such as a sinc. */
const LONGEST_TAIL = 24;

/** One complex number. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/**
 * A pulse of peak 1, tabulated for one sample interval so that it can be put at any delay.
 * A `position` is where its peak lies, as a fractional index into a signal.
 */
export class PulseTemplate {
  /** In seconds. */
  readonly sampleInterval: number;
  /** The pulse covers `2 * halfWidth` samples. */
  readonly halfWidth: number;
  /** The samples of the pulse where `place` last put it. */
  readonly taps: ComplexBuffer;
  /** Row p holds the taps for a peak p / PHASES of a sample after tap `halfWidth - 1`. */
  private readonly table: ComplexBuffer;
  private placedAt = NaN;

  constructor(pulse: Pulse, sampleInterval: number) {
    if (!(sampleInterval > 0 && sampleInterval < Infinity)) {
      throw new RangeError(`the sample interval must be positive, not ${sampleInterval}`);
    }
    this.sampleInterval = sampleInterval;
    this.halfWidth = halfWidthOf(pulse, sampleInterval);
    const width = 2 * this.halfWidth;
    const offsets = Float64Array.from({ length: (PHASES + 1) * width }, (_, i) => {
      const phase = Math.floor(i / width) / PHASES;
      return ((i % width) - (this.halfWidth - 1) - phase) * sampleInterval;
    });
    this.table = samplePulse(pulse, offsets);
    this.taps = complexBuffer(width);
  }

  /** Fills `taps` for a position. Returns the signal's index of the first tap, which may be negative. */
  place(position: number): number {
    const whole = Math.floor(position);
    if (position !== this.placedAt) {
      const { re, im } = this.table;
      const { re: tapRe, im: tapIm } = this.taps;
      const width = 2 * this.halfWidth;
      const phase = (position - whole) * PHASES;
      const row = Math.min(Math.floor(phase), PHASES - 1);
      const weight = phase - row;
      for (let k = 0, i = row * width; k < width; k++, i++) {
        tapRe[k] = re[i] + weight * (re[i + width] - re[i]);
        tapIm[k] = im[i] + weight * (im[i + width] - im[i]);
      }
      this.placedAt = position;
    }
    return whole - this.halfWidth + 1;
  }

  /** The pulse's magnitude `offset` samples after its peak. */
  magnitudeAt(offset: number): number {
    const width = 2 * this.halfWidth;
    const whole = Math.ceil(offset);
    const tap = whole + this.halfWidth - 1;
    if (tap < 0 || tap >= width) return 0;
    const phase = (whole - offset) * PHASES;
    const row = Math.min(Math.floor(phase), PHASES - 1);
    const i = row * width + tap;
    const { re, im } = this.table;
    const real = re[i] + (phase - row) * (re[i + width] - re[i]);
    const imaginary = im[i] + (phase - row) * (im[i + width] - im[i]);
    return Math.sqrt(real * real + imaginary * imaginary);
  }

  /** The least-squares amplitude of a pulse at a position: sum(r s*) / sum(|s|²). */
  project(signal: ComplexBuffer, position: number): Complex {
    const first = this.place(position);
    const { re, im } = this.taps;
    const { re: x, im: y } = signal;
    const end = Math.min(re.length, x.length - first);
    let real = 0;
    let imaginary = 0;
    let energy = 0;
    for (let k = Math.max(0, -first); k < end; k++) {
      real += x[first + k] * re[k] + y[first + k] * im[k];
      imaginary += y[first + k] * re[k] - x[first + k] * im[k];
      energy += re[k] * re[k] + im[k] * im[k];
    }
    return energy > 0 ? { re: real / energy, im: imaginary / energy } : { re: 0, im: 0 };
  }

  /** Adds a pulse of amplitude `real + j imaginary` to a signal. Negate the amplitude to subtract. */
  add(signal: ComplexBuffer, position: number, real: number, imaginary: number): void {
    const first = this.place(position);
    const { re, im } = this.taps;
    const { re: x, im: y } = signal;
    const end = Math.min(re.length, x.length - first);
    for (let k = Math.max(0, -first); k < end; k++) {
      x[first + k] += real * re[k] - imaginary * im[k];
      y[first + k] += real * im[k] + imaginary * re[k];
    }
  }
}

function halfWidthOf(pulse: Pulse, sampleInterval: number): number {
  // Half-sample steps cannot all fall on the pulse's zeros.
  const reach = 2 * Math.ceil((LONGEST_TAIL * pulseDuration(pulse)) / sampleInterval);
  const offsets = Float64Array.from(
    { length: 2 * reach + 1 },
    (_, i) => ((i - reach) * sampleInterval) / 2,
  );
  const { re, im } = samplePulse(pulse, offsets);
  let halfWidth = 2;
  for (let i = 0; i < offsets.length; i++) {
    if (Math.hypot(re[i], im[i]) > TAIL_LEVEL) {
      halfWidth = Math.max(halfWidth, Math.ceil(Math.abs(i - reach) / 2) + 1);
    }
  }
  return halfWidth;
}
