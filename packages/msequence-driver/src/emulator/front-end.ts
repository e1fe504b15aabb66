import { complexBuffer, createFft, mSequence, type ComplexBuffer } from '@mint-uwb/signal';
import type { DeviceSettings } from '../stream/device';
import { pathResponse, type EmulatedPath, type FrequencyGrid } from './channel';
import type { Random } from './random';

/** In hertz: the lower band edge of the baseband inputs, which pass no direct current. */
const COUPLING_CORNER = 0.1e9;
/** Of the clock: the amplifiers are 3 dB down just short of half of it. */
const BAND_EDGE = 0.46;

/** What sets one receive port apart from another. */
export interface PortTraits {
  /** The cables' delay, and an echo from a mismatch just after it, as in the thesis's figure A.13. */
  readonly system: readonly EmulatedPath[];
  /** Leaks inside the housing, which bypass the cables. */
  readonly crosstalk: readonly EmulatedPath[];
}

export function drawPortTraits(random: Random, crosstalk: number): PortTraits {
  const cable = random.uniform(8e-9, 12e-9);
  const gain = random.uniform(0.8, 1);
  return {
    system: [
      { delay: cable, amplitude: gain },
      { delay: cable + random.uniform(0.7e-9, 1.3e-9), amplitude: -0.2 * gain },
    ],
    crosstalk: [
      { delay: random.uniform(1e-9, 3e-9), amplitude: crosstalk },
      { delay: random.uniform(15e-9, 30e-9), amplitude: -0.5 * crosstalk },
    ],
  };
}

/** The analogue path from the code generator to the converters. */
export interface FrontEnd {
  /** The frequencies on which a link has to be given. */
  readonly grid: FrequencyGrid;
  /** One period in volts, by (A.10). Without a link there is only crosstalk. */
  receive(port: number, link?: ComplexBuffer): ComplexBuffer;
}

export interface FrontEndOptions {
  readonly ports: readonly PortTraits[];
  /** In volts. */
  readonly amplitude: number;
  /** In chips. */
  readonly codeDelay: number;
}

export function createFrontEnd(
  { order, clock, carrier }: DeviceSettings,
  { ports, amplitude, codeDelay }: FrontEndOptions,
): FrontEnd {
  const code = mSequence(order);
  const chips = code.length;
  const fft = createFft(chips);
  const half = (chips - 1) / 2;
  const firstBin = carrier > 0 ? -half : 1;
  const frequencyStep = clock / chips;
  const grid = {
    startFrequency: carrier + firstBin * frequencyStep,
    frequencyStep,
    bins: half - firstBin + 1,
  };
  const slotOf = (bin: number): number => (firstBin + bin + chips) % chips;

  const sent = complexBuffer(chips);
  code.forEach((chip, n) => (sent.re[(n + codeDelay) % chips] = amplitude * chip));
  fft.forward(sent);
  const stimulus = complexBuffer(grid.bins);
  for (let bin = 0; bin < grid.bins; bin++) {
    const gain = bandShape((firstBin + bin) * frequencyStep, clock, carrier);
    stimulus.re[bin] = gain * sent.re[slotOf(bin)];
    stimulus.im[bin] = gain * sent.im[slotOf(bin)];
  }
  const system = ports.map((port) => product(stimulus, pathResponse(port.system, grid)));
  const crosstalk = ports.map((port) => product(stimulus, pathResponse(port.crosstalk, grid)));

  return {
    grid,
    receive(port, link) {
      const carried = link ? product(system[port], link) : complexBuffer(grid.bins);
      const period = complexBuffer(chips);
      // A real signal is twice the real part of what its positive frequencies give.
      const scale = carrier > 0 ? 1 : 2;
      for (let bin = 0; bin < grid.bins; bin++) {
        period.re[slotOf(bin)] = scale * (carried.re[bin] + crosstalk[port].re[bin]);
        period.im[slotOf(bin)] = scale * (carried.im[bin] + crosstalk[port].im[bin]);
      }
      fft.inverse(period);
      if (carrier === 0) period.im.fill(0);
      return period;
    },
  };
}

/** The amplifiers' gain at an offset from the carrier: a Butterworth low-pass of order 4. */
function bandShape(offset: number, clock: number, carrier: number): number {
  const lowPass = 1 / Math.sqrt(1 + (offset / (BAND_EDGE * clock)) ** 8);
  return carrier > 0 ? lowPass : (lowPass * offset) / Math.hypot(offset, COUPLING_CORNER);
}

export function product(a: ComplexBuffer, b: ComplexBuffer): ComplexBuffer {
  const result = complexBuffer(a.re.length);
  for (let n = 0; n < a.re.length; n++) {
    result.re[n] = a.re[n] * b.re[n] - a.im[n] * b.im[n];
    result.im[n] = a.re[n] * b.im[n] + a.im[n] * b.re[n];
  }
  return result;
}
