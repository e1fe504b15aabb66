import { complexBuffer, samplePulse, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { ComplexBuffer, ImpulseResponse, Pulse } from '@mint-uwb/signal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PulseTemplate } from './pulse-template';
import { searchAndSubtract } from './search-and-subtract';

const DURATION = 0.5e-9;
const INTERVAL = DURATION / 3;
const RAISED_COSINE: Pulse = { centerFrequency: 7e9, duration: DURATION, rollOff: 0.5 };
const template = new PulseTemplate(RAISED_COSINE, INTERVAL);

type Shape = (time: number) => readonly [re: number, im: number];

const raisedCosine: Shape = (time) => {
  const x = time / DURATION + 1e-9;
  return [((Math.sin(Math.PI * x) / (Math.PI * x)) * Math.cos((Math.PI * x) / 2)) / (1 - x * x), 0];
};

function responseOf(paths: [range: number, re: number, im: number][], shape = raisedCosine) {
  const values = complexBuffer(400);
  const startDelay = 2e-9;
  for (const [range, re, im] of paths) {
    for (let i = 0; i < 400; i++) {
      const [a, b] = shape(startDelay + i * INTERVAL - range / SPEED_OF_LIGHT);
      values.re[i] += re * a - im * b;
      values.im[i] += re * b + im * a;
    }
  }
  return {
    kind: 'impulse-response',
    values,
    startDelay,
    sampleInterval: INTERVAL,
  } satisfies ImpulseResponse;
}

const energyOf = ({ re, im }: ComplexBuffer) =>
  re.reduce((sum, x, i) => sum + x * x + im[i] ** 2, 0);

describe('PulseTemplate', () => {
  it('matches the closed form at any fractional position', () => {
    const property = (position: number) => {
      const first = template.place(position);
      template.taps.re.forEach((tap, k) => {
        const [exact] = raisedCosine((first + k - position) * INTERVAL);
        expect(Math.abs(tap - exact)).toBeLessThan(1e-4);
        expect(template.magnitudeAt(first + k - position)).toBeCloseTo(Math.abs(tap), 2);
      });
    };
    const positions = fc.double({ min: -50, max: 50, noNaN: true });
    fc.assert(fc.property(positions, property), { seed: 1, numRuns: 40 });
  });

  it('projects out the amplitude of a pulse that the edge of the signal cuts', () => {
    for (const position of [0.4, 38.7]) {
      const signal = complexBuffer(40);
      template.add(signal, position, 2, -1);
      expect(template.project(signal, position)).toEqual({
        re: expect.closeTo(2),
        im: expect.closeTo(-1),
      });
    }
    expect(template.project(complexBuffer(40), 500)).toEqual({ re: 0, im: 0 });
  });
});

describe('searchAndSubtract', () => {
  it('finds a path between samples to 0.1 mm, with its complex amplitude', () => {
    const property = (range: number) => {
      const { paths, residual } = searchAndSubtract(responseOf([[range, 3e-4, -4e-4]]), template);
      expect(paths).toHaveLength(1);
      expect(Math.abs(paths[0].range - range)).toBeLessThan(1e-4);
      expect(Math.hypot(paths[0].re - 3e-4, paths[0].im + 4e-4)).toBeLessThan(5e-7);
      expect(energyOf(residual)).toBeLessThan(1e-4 * 25e-8);
    };
    fc.assert(fc.property(fc.double({ min: 3, max: 18, noNaN: true }), property), { seed: 2 });
  });

  const three = responseOf([
    [4.01, 1, 0],
    [9.333, 0, 0.05],
    [4.62, -0.3, 0.3],
  ]);

  it('takes the strongest first, and leaves the response as it was', () => {
    const before = energyOf(three.values);
    const { paths } = searchAndSubtract(three, template);
    expect(paths.map(({ range }) => range)).toEqual(
      [4.01, 4.62, 9.333].map((r) => expect.closeTo(r, 2)),
    );
    expect(energyOf(three.values)).toBe(before);
  });

  it('stops at the count or at the threshold, and keeps the rest in the residual', () => {
    expect(searchAndSubtract(three, template, { maxPaths: 1 }).paths).toHaveLength(1);
    const { paths, residual } = searchAndSubtract(three, template, { threshold: 0.1 });
    expect(paths).toHaveLength(2);
    expect(energyOf(residual) / energyOf(responseOf([[9.333, 0, 0.05]]).values)).toBeCloseTo(1, 1);
  });

  it('writes the same residual into a buffer that it is given', () => {
    const residual = responseOf([[5, 9, 9]]).values;
    searchAndSubtract(three, template, { residual });
    expect(residual).toEqual(searchAndSubtract(three, template).residual);
    expect(() => searchAndSubtract(three, template, { residual: complexBuffer(9) })).toThrow(/400/);
  });

  it('finds nothing in a response of zeros', () => {
    expect(searchAndSubtract(responseOf([]), template).paths).toEqual([]);
  });

  it('subtracts the ringing of a measured pulse with its path', () => {
    const ringing: Shape = (time) => [
      raisedCosine(time)[0],
      0.4 * raisedCosine(time - 3 * DURATION)[0],
    ];
    const times = Array.from({ length: 80 }, (_, i) => (i - 30) * INTERVAL);
    const [re, im] = [0, 1].map((part) => Float64Array.from(times, (t) => 7 * ringing(t)[part]));
    const pulse = { centerFrequency: 7e9, samples: { re, im }, sampleInterval: INTERVAL };
    expect(samplePulse(pulse, Float64Array.of(0)).re[0]).toBeCloseTo(1);

    const response = responseOf([[6.123, 1, 1]], ringing);
    const { paths } = searchAndSubtract(response, new PulseTemplate(pulse, INTERVAL));
    expect(paths.map(({ range }) => range)).toEqual([expect.closeTo(6.123, 3)]);
    expect(searchAndSubtract(response, template).paths.length).toBeGreaterThan(1);
  });

  it('refuses a template for another sample interval', () => {
    const other = new PulseTemplate(RAISED_COSINE, INTERVAL / 2);
    expect(() => searchAndSubtract(three, other)).toThrow(/template is for samples/);
  });
});
