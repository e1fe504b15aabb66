import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { compileKernel } from '../../assembly/compile.js';
import { complexBuffer, createFft } from '../index';
import { largestDifference, noise } from '../testing/signals';
import { KERNEL_BINARY } from './kernel-binary';
import { simdEngine } from './simd-engine';

function definition({ re, im }) {
  const result = complexBuffer(re.length);
  for (let k = 0; k < re.length; k++) {
    for (let n = 0; n < re.length; n++) {
      const angle = (-2 * Math.PI * ((k * n) % re.length)) / re.length;
      result.re[k] += re[n] * Math.cos(angle) - im[n] * Math.sin(angle);
      result.im[k] += re[n] * Math.sin(angle) + im[n] * Math.cos(angle);
    }
  }
  return result;
}

function transformed(length) {
  const values = noise(length);
  createFft(length).forward(values);
  return values;
}

afterEach(() => vi.unstubAllGlobals());

describe.each([
  ['with SIMD', () => undefined],
  ['without WebAssembly', () => vi.stubGlobal('WebAssembly', undefined)],
])('%s', (_, prepare) => {
  it('equals the definition at every length to 70 and at mixed and prime ones', () => {
    prepare();
    const lengths = [...Array.from({ length: 70 }, (_, i) => i + 1), 169, 245, 455, 511, 512, 521];
    for (const length of lengths) {
      const error = largestDifference(transformed(length), definition(noise(length)));
      expect(error, `length ${length}`).toBeLessThan(1e-11);
    }
  });

  it('is undone by its inverse, however often a plan is used', () => {
    prepare();
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 3000 }), (length) => {
        const fft = createFft(length);
        for (const seed of [3, 4]) {
          const values = noise(length, seed);
          fft.forward(values);
          fft.inverse(values);
          expect(largestDifference(values, noise(length, seed))).toBeLessThan(1e-12);
        }
      }),
      { seed: 1, numRuns: 30 },
    );
  });
});

it.each([1024, 4095, 4096, 32767])('gives one result by kernel and by fallback at %i', (length) => {
  expect(simdEngine(4095)).toBeDefined();
  const byKernel = transformed(length);
  vi.stubGlobal('WebAssembly', undefined);
  expect(simdEngine(4095)).toBeUndefined();
  expect(largestDifference(byKernel, transformed(length))).toBeLessThan(1e-10);
});

it('holds the kernel that its source compiles to', async () => {
  expect(KERNEL_BINARY, 'run `npm run kernel -w packages/signal`').toBe(await compileKernel());
});

it('refuses a length that is no count, and a buffer of another length', () => {
  for (const length of [0, 2.5, NaN]) expect(() => createFft(length)).toThrow(/whole length/);
  expect(() => createFft(8).forward(complexBuffer(7))).toThrow(/length 8 was given 7/);
});
