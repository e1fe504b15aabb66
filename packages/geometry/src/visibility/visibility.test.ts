import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { FloorPlan, Point, Wall } from '../floor-plan';
import { GEOMETRY_LIMITS, GeometryError } from '../limits';
import { distance, distanceToWall, mirror } from '../points';
import { visibleImages } from '../testing/brute-force';
import { generalPoint, L_ROOM, latticeWalls, polygon, SHOEBOX, wall } from '../testing/rooms';
import { createVisibility } from './visibility';

const label = ({ position, order }: { position: Point; order: number }) =>
  `${order}: ${position.map((value) => Math.round(value * 1e4) / 1e4 + 0).join(' ')}`;

function seen(plan: FloorPlan, anchor: Point, agent: Point, maxOrder = 2) {
  const visibility = createVisibility(plan, anchor, { maxOrder });
  return visibility
    .visibleAt(agent)
    .map((index) => label(visibility.virtualAnchors[index]))
    .sort();
}

function seenByBruteForce(walls: readonly Wall[], anchor: Point, agent: Point, maxOrder: number) {
  return [...new Set(visibleImages(walls, anchor, agent, maxOrder).map(label))].sort();
}

describe('a shoebox', () => {
  it.each([0, 1, 2, 3, 6])('shows 2 n² + 2 n + 1 images up to order %i, everywhere', (n) => {
    const visibility = createVisibility(SHOEBOX, [1.1, 0.7], { maxOrder: n });
    expect(visibility.virtualAnchors).toHaveLength(2 * n * n + 2 * n + 1);
    expect(visibility.visibleAt([4.3, 2.9])).toHaveLength(2 * n * n + 2 * n + 1);
  });

  it('reaches the one image of a corner by either wall first, and through the corner itself', () => {
    const visibility = createVisibility(SHOEBOX, [1, 1]);
    const index = visibility.virtualAnchors.findIndex(
      (va) => distance(va.position, [-1, -1]) < 1e-9,
    );
    expect(visibility.trace(index, [4, 1])?.walls).toEqual([0, 3]);
    expect(visibility.trace(index, [1, 3])?.walls).toEqual([3, 0]);
    expect(visibility.visibleAt([2, 2]).filter((i) => i === index)).toHaveLength(1);
    expect(distance(visibility.trace(index, [2, 2])!.points[1], [0, 0])).toBeLessThan(1e-6);
  });

  it('lets nothing out, not even through a corner', () => {
    for (const outside of [
      [-1, -1],
      [7, 1],
      [11, 7],
      [1, -0.001],
    ] as const) {
      expect(seen(SHOEBOX, [1, 1], outside, 3)).toEqual([]);
    }
  });

  it('is seen whole from on a wall and from on the anchor', () => {
    expect(seen(SHOEBOX, [1, 1], [1, 1], 1)).toHaveLength(5);
    expect(seen(SHOEBOX, [1, 1], [6, 2], 1)).toHaveLength(5);
  });

  it('has no image in the wall on which the anchor hangs', () => {
    expect(seen(SHOEBOX, [0, 1], [3, 2], 1)).toEqual(['0: 0 1', '1: 0 -1', '1: 0 7', '1: 12 1']);
  });

  it('works at the coordinates of a national grid', () => {
    const far = ([x, y]: Point): Point => [5e5 + 0.6 * x - 0.8 * y, 5e6 + 0.8 * x + 0.6 * y];
    const walls = SHOEBOX.walls.map(({ from, to }) => ({ from: far(from), to: far(to) }));
    expect(seen({ walls }, far([1.1, 0.7]), far([4.3, 2.9]))).toHaveLength(13);
    expect(seen({ walls }, far([1.1, 0.7]), far([7, 2]))).toEqual([]);
  });
});

describe('other rooms', () => {
  it('reaches round the corner of an L by reflection only', () => {
    expect(seen(L_ROOM, [1, 5], [7, 2], 1)).toEqual(['1: 1 -5']);
    expect(seen(L_ROOM, [1, 5], [7, 1], 1)).toEqual(['1: -1 5', '1: 1 -5']);
  });

  it('has only the direct path without walls', () => {
    expect(seen({ walls: [] }, [1, 1], [-300, 7])).toEqual(['0: 1 1']);
  });

  it('casts the shadow of a pillar, and takes no reflection from an absorber', () => {
    const walls = polygon([2, -1], [3, -1], [3, 1], [2, 1]).map((w) => ({
      ...w,
      material: 'absorber' as const,
    }));
    expect(seen({ walls }, [0, 0], [5, 0])).toEqual([]);
    expect(seen({ walls }, [0, 0], [1, 0.2])).toEqual(['0: 0 0']);
  });

  it('gives collinear pieces one image, which shows at their joint and not in their gap', () => {
    const plan = {
      walls: [wall(0, 0, 2, 0), wall(3, 0, 2, 0), wall(5, 0, 9, 0), wall(1, 1, 1, 1)],
    };
    const visibility = createVisibility(plan, [0, 1]);
    expect(visibility.virtualAnchors.map(({ wall }) => wall)).toEqual([undefined, 2]);
    expect(visibility.trace(1, [5, 1])?.walls).toEqual([1]);
    expect(visibility.visibleAt([4, 1])).toEqual([0, 1]);
    expect(visibility.visibleAt([8, 1])).toEqual([0]);
  });

  it('reflects off the door that is drawn over a wall, whichever comes first', () => {
    const walls = [wall(0, 0, 9, 0), wall(2, 0, 3, 0, 'door')];
    expect(createVisibility({ walls }, [0, 1]).trace(1, [5, 1])?.walls).toEqual([1]);
    expect(createVisibility({ walls: walls.toReversed() }, [0, 1]).trace(1, [5, 1])?.walls).toEqual(
      [0],
    );
  });

  it('keeps only the images of its own room in a building of 5,000 walls', () => {
    const walls = Array.from({ length: 2500 }, (_, i) => [
      4 * (i % 50),
      3 * Math.floor(i / 50),
    ]).flatMap(([x, y]) => [wall(x, y, x + 4, y), wall(x, y, x, y + 3)]);
    expect(createVisibility({ walls }, [101.3, 70.1]).virtualAnchors).toHaveLength(13);
  });
});

describe('any plan', () => {
  const agents = fc.array(generalPoint, { minLength: 4, maxLength: 4 });

  it('agrees with brute force', () => {
    fc.assert(
      fc.property(latticeWalls, generalPoint, agents, (walls, anchor, points) => {
        const maxOrder = walls.length > 8 ? 2 : 3;
        for (const agent of points.filter((point) => distance(point, anchor) > 0)) {
          expect(seen({ walls }, anchor, agent, maxOrder)).toEqual(
            seenByBruteForce(walls, anchor, agent, maxOrder),
          );
        }
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('traces rays that lie on their walls and are as long as the line to the image', () => {
    fc.assert(
      fc.property(latticeWalls, generalPoint, generalPoint, (walls, anchor, agent) => {
        const visibility = createVisibility({ walls }, anchor, { maxOrder: 3 });
        const visible = visibility.visibleAt(agent);
        visibility.virtualAnchors.forEach((va, index) => {
          if (va.parent) {
            expect(va.parent.order).toBe(va.order - 1);
            expect(distance(mirror(va.parent.position, walls[va.wall!]), va.position)).toBeLessThan(
              1e-9,
            );
          }
          const ray = visibility.trace(index, agent);
          expect(ray !== undefined).toBe(visible.includes(index));
          if (!ray) return;
          const length = ray.points
            .slice(1)
            .reduce((sum, point, i) => sum + distance(point, ray.points[i]), 0);
          expect(length).toBeCloseTo(distance(agent, va.position), 7);
          expect(ray.walls).toHaveLength(va.order);
          ray.walls.forEach((hit, i) =>
            expect(distanceToWall(ray.points[i + 1], walls[hit])).toBeLessThan(1e-6),
          );
        });
      }),
      { seed: 2, numRuns: 150 },
    );
  });

  it('stays inside a closed room, even for an anchor and agents on the lattice', () => {
    const inside = fc.tuple(fc.integer({ min: 0, max: 7 }), fc.integer({ min: 0, max: 7 }));
    const room = polygon([-1, -1], [8, -1], [8, 8], [-1, 8]);
    fc.assert(
      fc.property(latticeWalls, inside, inside, (walls, anchor, [x, y]) => {
        expect(seen({ walls: [...walls, ...room] }, anchor, [x + 9, y + 9])).toEqual([]);
      }),
      { seed: 3, numRuns: 150 },
    );
  });
});

describe('limits', () => {
  it.each([-1, 1.5, NaN, GEOMETRY_LIMITS.order + 1])('refuses the order %d', (maxOrder) => {
    expect(() => createVisibility(SHOEBOX, [1, 1], { maxOrder })).toThrow(GeometryError);
  });

  it('names a wall or an anchor that is not finite', () => {
    expect(() =>
      createVisibility({ walls: [wall(0, 0, 1, 0), wall(0, NaN, 1, 1)] }, [1, 1]),
    ).toThrow(/walls\[1\]/);
    expect(() => createVisibility(SHOEBOX, [Infinity, 1])).toThrow(/anchor/);
  });

  it('refuses too many walls and too many images', () => {
    const walls = new Array<Wall>(GEOMETRY_LIMITS.walls + 1).fill(wall(0, 0, 1, 0));
    expect(() => createVisibility({ walls }, [1, 1])).toThrow(/100001 walls/);
    const corners = Array.from({ length: 500 }, (_, i): Point => {
      const angle = (2 * Math.PI * i) / 500;
      return [30 * Math.cos(angle), 20 * Math.sin(angle)];
    });
    expect(() =>
      createVisibility({ walls: polygon(...corners) }, [11, 7], { maxOrder: 10 }),
    ).toThrow(/Lower the order/);
  });
});
