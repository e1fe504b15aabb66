import { type ComplexBuffer, complexBuffer, createFft, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { WaveSink } from './diffuse-field';

/** Evenly spaced frequencies, in hertz. */
export interface FrequencyGrid {
  readonly startFrequency: number;
  readonly frequencyStep: number;
  readonly bins: number;
}

/** Sums the many waves that `emit` hands to its sink into H(f). */
export type WaveSummer = (emit: (sink: WaveSink) => void) => ComplexBuffer;

/** Delay cells for each bin. With four, a cubic spline's aliases are 67 dB down at the band's edge. */
const OVERSAMPLING = 4;

/** Adds amplitude * exp(-j 2 pi f range / c) to each bin, exactly. */
export function addPath(
  { re, im }: ComplexBuffer,
  grid: FrequencyGrid,
  range: number,
  amplitude: number,
): void {
  const phaseRate = (-2 * Math.PI * range) / SPEED_OF_LIGHT;
  const stepRe = Math.cos(phaseRate * grid.frequencyStep);
  const stepIm = Math.sin(phaseRate * grid.frequencyStep);
  let valueRe = amplitude * Math.cos(phaseRate * grid.startFrequency);
  let valueIm = amplitude * Math.sin(phaseRate * grid.startFrequency);
  for (let bin = 0; bin < re.length; bin++) {
    re[bin] += valueRe;
    im[bin] += valueIm;
    const nextRe = valueRe * stepRe - valueIm * stepIm;
    valueIm = valueRe * stepIm + valueIm * stepRe;
    valueRe = nextRe;
  }
}

/**
 * A non-uniform FFT: each wave is spread over four delay cells by a cubic B-spline, the cells are
 * transformed, and the spline's spectrum is divided out. A wave costs 4 steps, not one for each bin.
 */
export function createWaveSummer({
  startFrequency,
  frequencyStep,
  bins,
}: FrequencyGrid): WaveSummer {
  const size = 2 ** Math.ceil(Math.log2(OVERSAMPLING * bins));
  const fft = createFft(size);
  const cells = complexBuffer(size);
  const middle = bins >> 1;
  const wavenumber = (2 * Math.PI * (startFrequency + middle * frequencyStep)) / SPEED_OF_LIGHT;
  const cellsPerMetre = (size * frequencyStep) / SPEED_OF_LIGHT;
  const correction = Float64Array.from({ length: bins }, (_, bin) => {
    const angle = (Math.PI * (bin - middle)) / size;
    return angle === 0 ? 1 : (angle / Math.sin(angle)) ** 4;
  });

  const deposit = (cell: number, weight: number, re: number, im: number): void => {
    cells.re[cell & (size - 1)] += weight * re;
    cells.im[cell & (size - 1)] += weight * im;
  };
  const sink: WaveSink = (range, amplitude, phase) => {
    const re = (amplitude / 6) * Math.cos(phase - wavenumber * range);
    const im = (amplitude / 6) * Math.sin(phase - wavenumber * range);
    const cell = Math.floor(range * cellsPerMetre);
    const t = range * cellsPerMetre - cell;
    const s = 1 - t;
    deposit(cell - 1, s * s * s, re, im);
    deposit(cell, 4 - 3 * t * t * (1 + s), re, im);
    deposit(cell + 1, 4 - 3 * s * s * (1 + t), re, im);
    deposit(cell + 2, t * t * t, re, im);
  };

  return (emit) => {
    cells.re.fill(0);
    cells.im.fill(0);
    emit(sink);
    fft.forward(cells);
    const values = complexBuffer(bins);
    for (let bin = 0; bin < bins; bin++) {
      values.re[bin] = correction[bin] * cells.re[(bin - middle) & (size - 1)];
      values.im[bin] = correction[bin] * cells.im[(bin - middle) & (size - 1)];
    }
    return values;
  };
}
