import { createCorrelator, mSequence, type ComplexBuffer } from '@mint-uwb/signal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { SounderSettings } from '../sounder';
import { take } from '../testing/streams';
import { pathChannel } from './channel';
import { createConverter, VOLTS_PER_STEP } from './converter';
import { createEmulator, type Emulator } from './emulator';
import type { EmulatorOptions } from './options';
import { createRandom } from './random';
import { conversionsBy, sweepPhases } from './sweep-timing';

const BAND = { order: 8, clock: 7e9, carrier: 7e9 };
const CHIPS = 255;
const correlator = createCorrelator(mSequence(BAND.order));
const channel = pathChannel(() => [{ delay: 40 / BAND.clock, amplitude: 0.5 }]);

async function ready(options: Partial<EmulatorOptions>, settings: Partial<SounderSettings> = {}) {
  const emulator = createEmulator({ channel, ...options });
  await emulator.open();
  await emulator.configure({ ...BAND, ...settings });
  return emulator;
}

const period = async (emulator: Emulator, port = 0) => (await take(emulator, 1))[0].channels[port];
const rms = (values: Float64Array) => Math.hypot(...values) / Math.sqrt(values.length);
const minus = (a: Float64Array, b: Float64Array) => a.map((value, n) => value - b[n]);

function peak(received: ComplexBuffer) {
  const { re, im } = correlator.inverseFilter(received);
  const magnitudes = re.map((value, n) => Math.hypot(value, im[n]));
  const height = Math.max(...magnitudes);
  return { chip: magnitudes.indexOf(height), height };
}

describe('the emulator', () => {
  it.each([0, 7e9])('delays and scales the code by the channel, at carrier %d', async (carrier) => {
    const delays = { antennaDelay: 5 / BAND.clock, connectorDelay: 2 / BAND.clock };
    const emulator = await ready({ crosstalk: 0, ...delays }, { carrier });
    const air = peak(await period(emulator, 1));
    emulator.connect({ through: 1 });
    const through = peak(await period(emulator, 1));
    expect((air.chip - through.chip + CHIPS) % CHIPS).toBe(40 + 5 - 2);
    expect(air.height / through.height).toBeCloseTo(0.5, 2);
  });

  it('leaves only crosstalk on a port that is not connected', async () => {
    const emulator = await ready({ noise: 0, crosstalk: 0.02 });
    emulator.connect('matched');
    const leak = await period(emulator);
    expect(rms(leak.re) + rms(leak.im)).toBeGreaterThan(0.002);
    expect(rms(leak.re)).toBeLessThan(0.006);
    emulator.connect({ through: 1 });
    expect(await period(emulator)).toEqual(leak);
  });

  it('repeats itself for one seed, and only shifts the code when restarted', async () => {
    const emulator = await ready({ noise: 0 });
    const before = await period(emulator);
    expect(await period(await ready({ noise: 0 }))).toEqual(before);
    await emulator.close();
    emulator.restart();
    await emulator.open();
    await emulator.configure(BAND);
    const after = await period(emulator);
    const shift = (peak(after).chip - peak(before).chip + CHIPS) % CHIPS;
    expect(shift).not.toBe(0);
    expect(before.re.map((_, n) => after.re[(n + shift) % CHIPS])).toEqual(before.re);
  });

  it('averages the noise down by the root of the number of conversions', async () => {
    for (const averages of [1, 25]) {
      const emulator = await ready({ noise: 0.01, hardwareAverages: 4 }, { averages });
      const [a, b] = await take(emulator, 2);
      const measured = rms(minus(a.channels[0].re, b.channels[0].re)) / Math.SQRT2;
      expect(Math.abs(measured / (0.01 / Math.sqrt(4 * averages)) - 1)).toBeLessThan(0.15);
    }
  });

  it('loses a path whose phase turns once while a frame is taken', async () => {
    const frameDuration = (8 * 7 * 512 * CHIPS) / BAND.clock;
    const moving = pathChannel((_, time) => [
      { delay: 5e-9 + time / frameDuration / BAND.carrier, amplitude: 1 },
    ]);
    const height = async (snapshots: number) =>
      peak(await period(await ready({ channel: moving, snapshots }, { averages: 8 }))).height;
    expect(await height(16)).toBeLessThan(0.35 * (await height(1)));
  });

  it('drops the frames that it has had no time to compute', async () => {
    let now = 0;
    const timer = { now: () => now, sleep: () => new Promise<void>(setImmediate) };
    const stream = (await ready({ timer })).frames({ queueLength: 2 });
    const { value: first } = await stream.next();
    now = 1;
    let frame = first;
    while (frame.dropped < 100) frame = (await stream.next()).value;
    await stream.return?.();
    expect(frame.time).toBeCloseTo(1, 2);
    expect(frame.lost).toBe(0);
  });

  it('refuses a channel that gives the wrong number of values, or no numbers', async () => {
    const short = () => ({ re: new Float64Array(3), im: new Float64Array(3) });
    for (const bad of [short, pathChannel(() => [{ delay: NaN, amplitude: 1 }])]) {
      await expect(period(await ready({ channel: bad }))).rejects.toThrow('255 finite values');
    }
  });
});

describe('the converter', () => {
  it('rounds and clips each conversion', () => {
    const convert = createConverter(0, createRandom(1));
    expect([2.4 * VOLTS_PER_STEP, 5, -5].map((volts) => convert(volts, 10))).toEqual([
      20, 81910, -81920,
    ]);
  });

  it('resolves less than a step when noise dithers it', () => {
    const convert = createConverter(0.45 * VOLTS_PER_STEP, createRandom(1));
    expect(convert(2.4 * VOLTS_PER_STEP, 20_000) / 20_000).toBeCloseTo(2.4, 1);
  });

  it('averages to less than the limit at the limit, as half of the noise is cut off', () => {
    const convert = createConverter(20 * VOLTS_PER_STEP, createRandom(1));
    const mean = convert(8191 * VOLTS_PER_STEP, 20_000) / 20_000;
    expect(mean).toBeCloseTo(8191 - 20 / Math.sqrt(2 * Math.PI), 0);
  });
});

it('times the conversions as a receiver does that steps through the code', () => {
  const sweeps = fc.integer({ min: 1, max: 5 });
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 7 }), sweeps, fc.nat(2000), (order, averaged, turns) => {
      const chips = 2 ** order - 1;
      const counts = new Float64Array(chips);
      for (let turn = 0; turn <= turns; turn++) {
        const isResting = Math.floor(turn / chips) % (averaged + 1) === averaged;
        if (!isResting) counts[(turn * 512) % chips]++;
      }
      const elapsed = (turns + 0.5) / chips;
      const phases = sweepPhases(chips, 512);
      expect(phases.map((phase) => conversionsBy(elapsed, phase, averaged))).toEqual(counts);
    }),
    { seed: 5, numRuns: 50 },
  );
});
