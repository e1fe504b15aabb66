import { complexBuffer, type ComplexBuffer } from '@mint-uwb/signal';

/** A sweep's frequencies as an even grid of as many points between the same ends. */
export interface EvenGrid {
  readonly startFrequency: number;
  readonly frequencyStep: number;
  /** The sweep is on this grid already. */
  readonly isExact: boolean;
  /** In seconds. A later path aliases or, if the sweep is uneven, is distorted. */
  readonly longestDelay: number;
}

/** In steps. Files round their frequencies, and the analyser's own grid was even. */
const ROUNDING = 0.02;

/** Points of the interpolating polynomial. */
const STENCIL = 8;

/** Of the delays that the widest step can tell apart, the share that interpolation keeps to 1 %. */
const FAITHFUL_SHARE = 0.4;

export function evenGrid(frequencies: Float64Array): EvenGrid {
  const startFrequency = frequencies[0];
  const frequencyStep =
    (frequencies[frequencies.length - 1] - startFrequency) / (frequencies.length - 1);
  const isExact = frequencies.every(
    (frequency, n) => Math.abs((frequency - startFrequency) / frequencyStep - n) <= ROUNDING,
  );
  const widest = frequencies.reduce(
    (most, f, n) => Math.max(most, f - (frequencies[n - 1] ?? f)),
    0,
  );
  const longestDelay = isExact ? 1 / frequencyStep : FAITHFUL_SHARE / widest;
  return { startFrequency, frequencyStep, isExact, longestDelay };
}

/** Puts a response on its even grid, and makes every path earlier by `advance` seconds. */
export function resample(
  frequencies: Float64Array,
  values: ComplexBuffer,
  grid: EvenGrid,
  advance: number,
): ComplexBuffer {
  const even = frequencies.map((_, n) => grid.startFrequency + n * grid.frequencyStep);
  if (grid.isExact) return advance === 0 ? values : advanced(even, values, advance);
  // With the middle of the delays moved to 0, the response turns slowest and interpolates best.
  const middle = grid.longestDelay / 2;
  const slow = advanced(frequencies, values, advance + middle);
  return advanced(even, interpolate(frequencies, slow, even), -middle);
}

/** H(f) exp(j 2 pi f delay). */
function advanced(
  frequencies: Float64Array,
  { re, im }: ComplexBuffer,
  delay: number,
): ComplexBuffer {
  const result = complexBuffer(re.length);
  frequencies.forEach((frequency, n) => {
    const phase = 2 * Math.PI * frequency * delay;
    result.re[n] = re[n] * Math.cos(phase) - im[n] * Math.sin(phase);
    result.im[n] = re[n] * Math.sin(phase) + im[n] * Math.cos(phase);
  });
  return result;
}

/** Lagrange interpolation through nearby points. */
function interpolate(from: Float64Array, values: ComplexBuffer, to: Float64Array): ComplexBuffer {
  const result = complexBuffer(to.length);
  let below = 0;
  to.forEach((frequency, n) => {
    while (below < from.length - 2 && from[below + 1] <= frequency) below++;
    const nodes = stencil(from, below);
    for (const node of nodes) {
      let weight = 1;
      for (const other of nodes) {
        if (other !== node) weight *= (frequency - from[other]) / (from[node] - from[other]);
      }
      result.re[n] += weight * values.re[node];
      result.im[n] += weight * values.im[node];
    }
  });
  return result;
}

/** Points around an interval, none much closer together than its ends: those would amplify noise. */
function stencil(points: Float64Array, below: number): number[] {
  const closest = 0.75 * (points[below + 1] - points[below]);
  const outwards = (start: number, direction: number): number[] => {
    const nodes = [start];
    for (let n = start; n >= 0 && n < points.length && nodes.length < STENCIL / 2; n += direction) {
      if (Math.abs(points[n] - points[nodes[nodes.length - 1]]) >= closest) nodes.push(n);
    }
    return nodes;
  };
  return [...outwards(below, -1), ...outwards(below + 1, 1)];
}
