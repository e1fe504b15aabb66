import { expect, it } from 'vitest';
import type { Point, Wall } from './floor-plan';
import { reflectionGain } from './reflection-gain';
import { wall } from './testing/rooms';

const WAVELENGTH = 0.04;

function gainOff(mirror: Wall, [x, y]: Point) {
  const points: Point[] = [
    [x, y],
    [0, 0],
    [-x, y],
  ];
  return reflectionGain({ walls: [mirror] }, { points, walls: [0] }, WAVELENGTH);
}

it("follows Fresnel's sine law", () => {
  const incidence = Math.atan2(3, 2);
  const refraction = Math.asin(Math.sin(incidence) / Math.sqrt(5.3));
  expect(gainOff(wall(-9, 0, 9, 0, 'concrete'), [3, 2])).toBeCloseTo(
    Math.sin(incidence - refraction) / Math.sin(incidence + refraction),
    12,
  );
  expect(gainOff(wall(-9, 0, 9, 0, 'metal'), [3, 2])).toBe(1);
});

it('matches the Kirchhoff integral over a narrow strip', () => {
  const [width, range, slices] = [0.05, 2, 200];
  const sum = [0, 0];
  for (let i = 0; i < slices; i++) {
    const phase =
      (4 * Math.PI * Math.hypot(range, ((i + 0.5) / slices - 0.5) * width)) / WAVELENGTH;
    sum[0] += (Math.cos(phase) * width) / slices;
    sum[1] += (Math.sin(phase) * width) / slices;
  }
  const wholePlane = Math.sqrt((WAVELENGTH * range) / 2);
  expect(gainOff(wall(-width / 2, 0, width / 2, 0, 'metal'), [0, range])).toBeCloseTo(
    Math.hypot(...sum) / wholePlane,
    2,
  );
});
