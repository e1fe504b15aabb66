import { distanceToWall, type Point } from '@mint-uwb/geometry';
import { EXAMPLE_SCENES } from '@mint-uwb/simulation';
import { describe, expect, it } from 'vitest';
import { createBoundMapper } from './bound-map';
import { createErrorBound } from './error-bound';
import { suggestAnchors } from './suggest-anchors';

const L_ROOM = EXAMPLE_SCENES['l-room'];
const anchorsAt = (positions: readonly Point[]) =>
  positions.map((position, i) => ({ id: `A${i}`, position }));

describe('a bound map', () => {
  it('holds the bound of each cell indoors, and follows an anchor that moves', () => {
    const mapper = createBoundMapper(L_ROOM, { cells: 270, target: 0.01 });
    mapper.map();
    const anchors = [L_ROOM.anchors[0], { id: 'A2', position: [2, 1] as Point }];
    const { values, origin, cellSize, columns, coverage } = mapper.map(anchors);
    const bound = createErrorBound({ ...L_ROOM, anchors });
    values.forEach((value, cell) => {
      const x = origin[0] + ((cell % columns) + 0.5) * cellSize;
      const y = origin[1] + (Math.floor(cell / columns) + 0.5) * cellSize;
      if (x > 4.5 && y > 4) expect(value).toBeNaN();
      else expect(value).toBeCloseTo(bound.at([x, y]), 9);
    });
    const indoors = values.filter((value) => !Number.isNaN(value));
    expect(coverage).toBe(indoors.filter((value) => value <= 0.01).length / indoors.length);
  });

  it('counts a hall with open windows as indoors, and not the inside of its pillar', () => {
    const piers = [0, 2, 4, 6, 8].flatMap((at) => [
      [at, 0, at + 1, 0],
      [at, 9, at + 1, 9],
      [0, at, 0, at + 1],
      [9, at, 9, at + 1],
    ]);
    const pillar = [
      [4, 4, 5, 4],
      [5, 4, 5, 5],
      [5, 5, 4, 5],
      [4, 5, 4, 4],
    ];
    const walls = [...piers, ...pillar].map(([a, b, c, d]) => ({
      from: [a, b] as Point,
      to: [c, d] as Point,
    }));
    const { values } = createBoundMapper(
      { ...L_ROOM, floorPlan: { walls }, anchors: [] },
      { cells: 81 },
    ).map();
    const isInner = (cell: number) => cell > 8 && cell < 72 && cell % 9 > 0 && cell % 9 < 8;
    expect(
      [...values.keys()].filter((cell) => isInner(cell) && Number.isNaN(values[cell])),
    ).toEqual([40]);
  });

  it('covers the space around the anchors where there is no room', () => {
    const { values } = createBoundMapper({ ...L_ROOM, floorPlan: undefined }, { cells: 50 }).map();
    expect(values.some(Number.isNaN)).toBe(false);
  });

  it('covers nothing without anchors', () => {
    expect(createBoundMapper(L_ROOM, { cells: 50 }).map([])).toMatchObject({
      coverage: 0,
      median: Infinity,
    });
  });
});

describe('suggested anchors', () => {
  // A target that no pair meets everywhere, so that coverage tells placements apart.
  const options = { maxOrder: 1, target: 0.005 };

  it('beat every pair from a coarse grid, and keep clear of the walls', () => {
    const mapper = createBoundMapper(L_ROOM, { ...options, cells: 300 });
    const coverage = (positions: readonly Point[]) => mapper.map(anchorsAt(positions)).coverage;
    const grid: Point[] = [
      [1, 1],
      [4, 1],
      [8, 1],
      [1, 3],
      [4, 3],
      [8, 3],
      [1, 7],
      [4, 7],
    ];
    const best = Math.max(...grid.flatMap((a, i) => grid.slice(0, i).map((b) => coverage([a, b]))));

    const suggested = suggestAnchors({ ...L_ROOM, anchors: [] }, 2, options);
    expect(coverage(suggested)).toBeGreaterThanOrEqual(best);
    const gaps = suggested.flatMap((point) =>
      L_ROOM.floorPlan.walls.map((wall) => distanceToWall(point, wall)),
    );
    expect(Math.min(...gaps)).toBeGreaterThanOrEqual(0.2);
  });

  it('go to the room that the given anchors do not reach', () => {
    const walls = [...L_ROOM.floorPlan.walls, { from: [4.5, 0] as Point, to: [4.5, 4] as Point }];
    const setup = { ...L_ROOM, floorPlan: { walls }, anchors: anchorsAt([[1, 2]]) };
    const [[x, y]] = suggestAnchors(setup, 1, { maxOrder: 1 });
    expect(x).toBeGreaterThan(4.5);
    expect(y).toBeLessThan(4);
  });

  it('are refused where there is no room for them', () => {
    expect(() => suggestAnchors(L_ROOM, 1, { clearance: 5 })).toThrow(/too little floor/);
    expect(() => suggestAnchors(L_ROOM, 1.5)).toThrow(RangeError);
  });
});
