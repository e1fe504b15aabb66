import type { Point } from '@mint-uwb/geometry';
import { describe, expect, it } from 'vitest';
import { seededNoise } from '../testing/seeded-noise';
import { momentSinr } from './moment-sinr';
import { offlineSinr } from './offline-sinr';
import { OnlineSinr } from './online-sinr';
import { rangeVariance } from './range-variance';

/** Magnitudes of a steady path in complex Gaussian interference of power 1. */
function rician(sinr: number, seed = 1) {
  const noise = seededNoise(seed);
  return () => Math.hypot(Math.sqrt(sinr) + noise() / Math.SQRT2, noise() / Math.SQRT2);
}

describe('momentSinr', () => {
  it.each([2, 10, 300])('recovers an SINR of %d at any gain', (sinr) => {
    const draw = rician(sinr);
    const powers = Array.from({ length: 20_000 }, () => 1e-9 * draw() ** 2);
    expect(momentSinr(powers) / sinr).toBeCloseTo(1, 1);
  });

  it('is 0 where the root would be imaginary or there is no sample, and infinite without fading', () => {
    expect(momentSinr([0, 0, 0, 9])).toBe(0);
    expect(momentSinr([])).toBe(0);
    expect(momentSinr([2, 2])).toBe(Infinity);
  });
});

describe('rangeVariance', () => {
  it('gives 1.07 cm for 20 dB and an effective bandwidth of 316 MHz', () => {
    expect(Math.sqrt(rangeVariance(100, 316e6))).toBeCloseTo(0.01068, 5);
  });
});

describe('offlineSinr', () => {
  it('is not misled by path loss, or by a reflector that is stronger from one side', () => {
    const draw = rician(30);
    const samples = Array.from({ length: 4000 }, (_, i) => {
      const x = i * 0.05;
      const range = 1 + (x % 3);
      return { position: [x, 0] as const, range, amplitude: ((x < 100 ? 1 : 5) * draw()) / range };
    });
    expect(offlineSinr(samples)).toBeGreaterThan(24);
    expect(offlineSinr(samples)).toBeLessThan(34);
  });

  it('has no answer for an agent that stands', () => {
    const samples = Array.from({ length: 99 }, () => ({
      position: [1, 1] as const,
      range: 2,
      amplitude: 1,
    }));
    expect(offlineSinr(samples)).toBeUndefined();
  });
});

describe('OnlineSinr', () => {
  function follow(count: number, place: (i: number) => Point, amplitude: (i: number) => number) {
    const sinrs = new OnlineSinr<string>();
    return Array.from({ length: count }, (_, i) => {
      sinrs.moveTo(place(i));
      if (amplitude(i) > 0) sinrs.add('path', amplitude(i), 1);
      return sinrs.estimate('path');
    });
  }

  it('waits until the walk spans the window', () => {
    const estimates = follow(40, (i) => [0.04 * i, 0], rician(20));
    expect(estimates.findIndex((sinr) => sinr !== undefined)).toBe(23);
  });

  it('waits for enough amplitudes inside the window', () => {
    const estimates = follow(
      99,
      (i) => [0.04 * i, 0],
      (i) => i % 2,
    );
    expect(estimates.filter((sinr) => sinr !== undefined)).toEqual([]);
  });

  it('uses exactly the last metre', () => {
    const draw = rician(20);
    const amplitudes = Array.from({ length: 100 }, draw);
    const estimates = follow(
      100,
      (i) => [0.03 * i, 0],
      (i) => amplitudes[i],
    );
    expect(estimates[99]).toBeCloseTo(momentSinr(amplitudes.slice(66).map((a) => a * a)), 9);
  });

  it('does not take a standing agent for a steady path', () => {
    const amplitudes = Array.from({ length: 31 }, rician(3));
    const stop = (i: number) => Math.min(i, 30);
    const estimates = follow(
      500,
      (i) => [0.032 * stop(i), 0],
      (i) => amplitudes[stop(i)],
    );
    expect(estimates[30]).toBeDefined();
    expect(estimates[499]).toBe(estimates[30]);
  });

  it('forgets the start of a long time spent circling on the spot', () => {
    const place = (i: number): Point =>
      i < 600 ? [0.02 * Math.cos(i), 0.02 * Math.sin(i)] : [0.95, 0];
    const estimates = follow(601, place, (i) => (i < 300 ? 1 + (i % 2) : 1));
    expect(estimates[600]).toBeGreaterThan(1e9);
  });
});
