import type { Point, Wall } from '@mint-uwb/geometry';
import {
  complexBuffer,
  createPulseShaper,
  type FrequencyResponse,
  type ImpulseResponse,
  type RangeSet,
  SPEED_OF_LIGHT,
} from '@mint-uwb/signal';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../random';
import { EXAMPLE_SCENES } from '../scenes/examples';
import { SimulationError } from '../simulation-error';
import { difference, innerProduct, mean, powers, rms } from '../testing/measures';
import { createChannel } from './channel';
import type { ChannelOptions } from './settings';
import { addPath, createWaveSummer } from './synthesis';

const OPEN_AIR = { anchors: [{ id: 'A', position: [0, 1] as Point }] };
const CLEAN = { diffuseLevel: -Infinity, noiseLevel: -Infinity };
const withWall = (wall: Wall) => ({ ...OPEN_AIR, floorPlan: { walls: [wall] } });
const MIRROR = withWall({ from: [-9, 0], to: [9, 0], material: 'metal' });

describe('specular paths', () => {
  it('give the two-ray response over a metal wall', () => {
    const channel = createChannel(MIRROR, { ...CLEAN, gain: 3 });
    const response = channel.frame(0, [4, 2]).measurements[0] as FrequencyResponse;
    for (const bin of [0, 200, 511]) {
      const k =
        (2 * Math.PI * (response.startFrequency + bin * response.frequencyStep)) / SPEED_OF_LIGHT;
      const direct = Math.sqrt(17);
      expect(response.values.re[bin] / 3).toBeCloseTo(
        Math.cos(k * direct) / direct - Math.cos(k * 5) / 5,
        9,
      );
      expect(response.values.im[bin] / 3).toBeCloseTo(
        -Math.sin(k * direct) / direct + Math.sin(k * 5) / 5,
        9,
      );
    }
  });

  it('count heights, and echo off floor and ceiling', () => {
    const setup = { anchors: [{ id: 'A', position: [0, 0] as Point, height: 2 }], agentHeight: 1 };
    const paths = createChannel(setup, { ceilingHeight: 3.5 }).paths('A', [4, 0]);
    expect(paths.map(({ kind, range }) => [kind, range])).toEqual([
      ['specular', Math.hypot(4, 1)],
      ['floor', 5],
      ['ceiling', Math.hypot(4, 4)],
    ]);
  });

  it('are shadowed by a person in their way, who also scatters', () => {
    const channel = createChannel(MIRROR);
    const free = channel.paths('A', [6, 1]);
    const shadowed = channel.paths('A', [6, 1], { people: [[3, 1]] });
    const specular = shadowed.filter(({ kind }) => kind === 'specular');
    expect(20 * Math.log10(specular[0].amplitude / free[0].amplitude)).toBeCloseTo(-15, 6);
    expect(specular[1].amplitude).toBeCloseTo(free[1].amplitude, 5);
    expect(shadowed.filter(({ kind }) => kind === 'scattered')).toHaveLength(1);
  });

  it('come from a scatterer only where both ends see it', () => {
    const channel = createChannel(MIRROR, {
      scatterers: [
        [3, 5],
        [3, -5],
      ],
      maxOrder: 0,
    });
    expect(channel.paths('A', [6, 1]).map(({ range }) => range)).toEqual([6, 10]);
  });

  it('pass a wall, late and weak, only if asked to, and never metal', () => {
    const brick = withWall({ from: [-9, 0], to: [9, 0] });
    expect(createChannel(brick).paths('A', [0, -1])).toEqual([]);
    expect(createChannel(MIRROR, { wallLoss: 20 }).paths('A', [0, -1])).toEqual([]);
    const [path] = createChannel(brick, { wallLoss: 20 }).paths('A', [0, -1]);
    expect(path.range).toBeGreaterThan(2);
    expect(path.amplitude * path.range).toBeCloseTo(0.1, 9);
  });
});

describe('diffuse multipath', () => {
  const diffuseAt = (position: Point, options: ChannelOptions = {}) => {
    const channel = createChannel(OPEN_AIR, options);
    const whole = channel.response('A', position);
    const specular = channel.response('A', position, { diffuseLevel: -Infinity });
    return { ...whole, values: difference(whole.values, specular.values) };
  };

  it('is summed by FFT as it would be wave by wave', () => {
    const grid = { startFrequency: 3.1e9, frequencyStep: 13e6, bins: 255 };
    const random = createRandom(1);
    const ranges = Float64Array.from({ length: 50 }, () => random.uniform(0, 60));
    const amplitudes = ranges.map(() => random.normal());
    const exact = complexBuffer(grid.bins);
    ranges.forEach((range, i) => addPath(exact, grid, range, amplitudes[i]));
    const fast = createWaveSummer(grid)({ ranges, amplitudes, phases: new Float64Array(50) });
    expect(mean(powers(difference(fast, exact))) / mean(powers(exact))).toBeLessThan(1e-6);
  });

  it('has the set level, starts behind the direct path and decays in the set time', () => {
    const shaper = createPulseShaper(EXAMPLE_SCENES['l-room'].pulse);
    const responses = Array.from({ length: 30 }, (_, seed) =>
      diffuseAt([3, 1], { seed, diffuseLevel: -6 }),
    );
    const decay = 20e-9 * SPEED_OF_LIGHT;
    const power = mean(responses.map(({ values }) => mean(powers(values))));
    expect(10 * Math.log10(power / Math.exp(-3 / decay))).toBeCloseTo(-6, 0);

    const shaped = responses.map((response) => shaper.shape(response));
    const cell = (range: number) => Math.round(range / SPEED_OF_LIGHT / shaped[0].sampleInterval);
    const between = (from: number, to: number) =>
      mean(shaped.map(({ values }) => mean(powers(values).slice(cell(from), cell(to)))));
    expect(between(0, 2.5) / between(4, 8)).toBeLessThan(1e-4);
    expect(Math.log(between(8, 14) / between(20, 26))).toBeCloseTo(12 / decay, 0);
  });

  it('belongs to its place: alike a millimetre away, and unlike half a metre away', () => {
    const here = diffuseAt([3, 1]).values;
    const likeness = (position: Point) => {
      const { re, im } = innerProduct(here, diffuseAt(position).values);
      return Math.hypot(re, im) / innerProduct(here, here).re;
    };
    expect(likeness([3.001, 1])).toBeGreaterThan(0.97);
    expect(likeness([3, 1.5])).toBeLessThan(0.3);
  });
});

describe('the receiver', () => {
  it('adds noise of the set level to the shaped response, anew in each frame', () => {
    const options = {
      diffuseLevel: -Infinity,
      noiseLevel: -40,
      measurement: 'impulse-response',
    } as const;
    const channel = createChannel(OPEN_AIR, options);
    const values = (time: number) =>
      (channel.frame(time, [3, 1]).measurements[0] as ImpulseResponse).values;
    const power = mean(
      [1, 2, 3, 4, 5].map((time) => mean(powers(difference(values(time), values(-time))))),
    );
    expect(10 * Math.log10(power / 2)).toBeCloseTo(-40, 0);
    expect(values(1)).toEqual(values(1));
  });

  it('turns a whole response by a phase of its own when asked', () => {
    const channel = createChannel(MIRROR, { ...CLEAN, randomPhase: true });
    const [a, b] = [0, 1].map(
      (time) => (channel.frame(time, [3, 1]).measurements[0] as FrequencyResponse).values,
    );
    const { re, im } = innerProduct(a, b);
    expect(Math.hypot(re, im)).toBeCloseTo(innerProduct(a, a).re, 6);
    expect(Math.abs(Math.atan2(im, re))).toBeGreaterThan(0.01);
  });

  it('leaves out an anchor that is switched off', () => {
    const frame = createChannel(EXAMPLE_SCENES['l-room']).frame(0, [2, 2], { silent: ['A1'] });
    expect(frame.measurements.map(({ anchor }) => anchor)).toEqual(['A2']);
  });
});

describe('ranges', () => {
  const many = (options: ChannelOptions) => {
    const channel = createChannel(MIRROR, options);
    return Array.from(
      { length: 1500 },
      (_, time) => (channel.frame(time, [4, 1]).measurements[0] as RangeSet).ranges,
    );
  };

  it('have the set offset, scale, spread and misses', () => {
    const ranging = { sigma: 0.1, offsets: { A: 0.3 }, scale: 1.1, detectionProbability: 0.8 };
    const ranges = many({ measurement: 'direct-ranges', ranging }).flat();
    expect(ranges.length / 1500).toBeCloseTo(0.8, 1);
    expect(rms(ranges.map((range) => range - 4.7))).toBeCloseTo(0.1, 2);
  });

  it('hold each path and the set number of false ones', () => {
    const ranging = { detectionProbability: 1, falseRanges: 0.5 };
    const frames = many({ measurement: 'multipath-ranges', ranging });
    expect(mean(frames.map((ranges) => ranges.length))).toBeCloseTo(2.5, 1);
  });
});

it.each<[object, ChannelOptions, RegExp]>([
  [{ anchors: [{ id: 'B' }] }, {}, /"B" needs a position/],
  [{ anchors: [...OPEN_AIR.anchors, ...OPEN_AIR.anchors] }, {}, /Two anchors/],
  [{}, { decayTime: 0 }, /decayTime/],
  [{}, { decayTime: 20 }, /decayTime/],
  [{}, { noiseLevel: NaN }, /noiseLevel/],
  [{}, { ceilingHeight: 1 }, /ceiling/],
  [{ pulse: { centerFrequency: 7e9, duration: 1e-15, rollOff: 0.5 } }, {}, /units/],
])('refuses %j with %j', (setup, options, message) => {
  const create = () => createChannel({ ...OPEN_AIR, ...setup }, options);
  expect(create).toThrow(SimulationError);
  expect(create).toThrow(message);
});
