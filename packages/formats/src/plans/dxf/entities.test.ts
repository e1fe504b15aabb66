import { distance, distanceToWall, type Point, type Wall } from '@mint-uwb/geometry';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { block, canonical, dxf, groups, insert, loop, read } from '../testing/drawings';

const wallsOf = async (entity: string, more: Parameters<typeof dxf>[1] = {}, options = {}) =>
  (await read('a.dxf', dxf([groups(entity)], more), { unit: 'm', ...options })).plan.walls;
const gap = (point: Point, walls: readonly Wall[]) =>
  Math.min(...walls.map((wall) => distanceToWall(point, wall)));
const lengthOf = (walls: readonly Wall[]) =>
  walls.reduce((sum, { from, to }) => sum + distance(from, to), 0);
const box = (x0: number, y0: number, x1: number, y1: number) =>
  loop([
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ]);

describe('seen from above', () => {
  it.each([
    [
      'an upright polyline',
      '0 LWPOLYLINE 70 1 38 2 10 1 20 0 10 4 20 0 10 4 20 3 210 1 220 0 230 0',
      ['2,1 2,4'],
    ],
    ['a slanted one', '0 LWPOLYLINE 10 0 20 0 10 0 20 5 210 0 220 -0.8 230 0.6', ['0,0 0,3']],
    [
      'a polyline in space',
      '0 POLYLINE 70 8 230 -1 0 VERTEX 10 1 20 0 30 1 0 VERTEX 10 4 20 0',
      ['1,0 4,0'],
    ],
    [
      'a fitted polyline without its frame',
      '0 POLYLINE 70 4 0 VERTEX 10 0 20 9 70 16 0 VERTEX 10 0 20 0 70 8 0 VERTEX 10 4 20 0 70 8',
      ['0,0 4,0'],
    ],
    ['an upright face', '0 3DFACE 10 0 20 1 11 4 21 1 12 4 22 1 32 3 13 0 23 1 33 3', ['0,1 4,1']],
    ['a trace', '0 TRACE 10 0 20 0 11 4 21 0 12 0 22 1 13 4 23 1', canonical(box(0, 0, 4, 1))],
    [
      'a wide polyline',
      '0 LWPOLYLINE 70 1 43 0.2 10 0 20 0 10 4 20 0 10 4 20 3 10 0 20 3',
      canonical([...box(-0.1, -0.1, 4.1, 3.1), ...box(0.1, 0.1, 3.9, 2.9)]),
    ],
    [
      'an old wide one',
      '0 POLYLINE 40 0.2 41 0.2 0 VERTEX 10 0 20 0 0 VERTEX 10 4 20 0',
      canonical(box(0, -0.1, 4, 0.1)),
    ],
  ])('%s is where a viewer shows it', async (_, entity, expected) => {
    expect(canonical(await wallsOf(entity))).toEqual(expected);
  });

  it('a wide polyline gives its centre line on request', async () => {
    const walls = await wallsOf(
      '0 LWPOLYLINE 43 0.2 10 0 20 0 10 4 20 0',
      {},
      { wideLines: 'centre' },
    );
    expect(canonical(walls)).toEqual(['0,0 4,0']);
  });

  it('a multiline has its faces, its doorway and its cap', async () => {
    const vertex = (x: number, breaks: string) =>
      `11 ${x} 21 0 12 1 22 0 13 0 23 1 74 4 41 0.1 ${breaks} 75 0 74 2 41 -0.1 41 0 75 0`;
    const multiline = `0 MLINE 340 1F 71 1 ${vertex(0, '41 0 41 2 41 3')} ${vertex(5, '41 0')}`;
    const walls = await wallsOf(multiline, { objects: [groups('0 MLINESTYLE 5 1F 70 16')] });
    expect(canonical(walls)).toEqual([
      '0,-0.1 0,0.1',
      '0,-0.1 5,-0.1',
      '0,0.1 2,0.1',
      '3,0.1 5,0.1',
    ]);
  });

  it('an arc of any size keeps within a centimetre, also in a scaled block', async () => {
    const arcs = fc.record({
      radius: fc.integer({ min: 1, max: 300 }),
      start: fc.integer({ min: -360, max: 360 }),
      sweep: fc.integer({ min: 20, max: 350 }),
    });
    const property = fc.asyncProperty(arcs, async ({ radius, start, sweep }) => {
      const arc = groups(`0 ARC 10 0 20 0 40 1 50 ${start} 51 ${(start + sweep) % 360}`);
      const text = dxf([insert('0', 'b', 41, radius, 42, radius)], {
        blocks: [block('b', [0, 0], arc)],
      });
      const { walls } = (await read('a.dxf', text, { unit: 'm' })).plan;
      for (let step = 0; step <= 50; step++) {
        const angle = ((start + (sweep * step) / 50) * Math.PI) / 180;
        expect(gap([radius * Math.cos(angle), radius * Math.sin(angle)], walls)).toBeLessThan(
          0.011,
        );
      }
      expect(lengthOf(walls) / radius).toBeCloseTo((sweep * Math.PI) / 180, 1);
    });
    await fc.assert(property, { seed: 3, numRuns: 20 });
  });

  it.each([
    [
      'a rational spline',
      `0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 ${Math.SQRT1_2} 41 1 10 4 20 0 10 4 20 4 10 0 20 4`,
    ],
    ["a hatch's arc", '0 HATCH 92 1 72 2 10 0 20 0 40 4 50 0 51 90 73 1 75 0'],
    ['a clockwise one', '0 HATCH 92 1 72 2 10 0 20 0 40 4 50 270 51 360 73 0 75 0'],
    ["a hatch's ellipse", '0 HATCH 92 1 72 3 10 0 20 0 11 0 21 4 40 1 50 270 51 360 73 1 75 0'],
  ])('%s is a quarter circle', async (_, entity) => {
    const walls = await wallsOf(entity);
    expect(lengthOf(walls)).toBeCloseTo(2 * Math.PI, 1);
    expect(gap([2.4, 3.2], walls)).toBeLessThan(0.011);
  });

  it('a spline of fit points is the natural cubic through them', async () => {
    const walls = await wallsOf('0 SPLINE 11 0 21 0 11 4 21 3 11 8 21 0');
    // Between its first two points, y = 3 (3t - t³) / 2 with t = x / 4.
    for (const t of [0, 0.25, 0.5, 1])
      expect(gap([4 * t, 1.5 * (3 * t - t ** 3)], walls)).toBeLessThan(0.011);
  });

  it('a closed one has no kink', async () => {
    const walls = await wallsOf('0 SPLINE 70 1 11 4 21 0 11 0 21 4 11 -4 21 0 11 0 21 -4');
    // The periodic cubic through a square's corners passes each diagonal at 11/16 of their distance.
    for (const [x, y] of [
      [1, 1],
      [1, -1],
      [-1, 1],
    ])
      expect(gap([2.75 * x, 2.75 * y], walls)).toBeLessThan(0.011);
  });

  it('a spline with too few knots is refused by its line', async () => {
    await expect(wallsOf('0 SPLINE 71 1 40 0 10 0 20 0 10 4 20 0')).rejects.toThrow(
      /line \d+: a SPLINE.*knots/,
    );
  });
});
