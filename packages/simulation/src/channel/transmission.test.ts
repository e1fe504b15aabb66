import { type Material, type Point, reflectionGain, type Wall } from '@mint-uwb/geometry';
import { SPEED_OF_LIGHT } from '@mint-uwb/signal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EXAMPLE_SCENES } from '../scenes/examples';
import { createChannel } from './channel';
import type { ChannelOptions } from './settings';

const WAVELENGTH = SPEED_OF_LIGHT / 7e9;
const upright = (x: number, material?: Material): Wall => ({
  from: [x, -20],
  to: [x, 20],
  material,
});
const pathsAt = (agent: Point, walls: Wall[], options: ChannelOptions = {}) =>
  createChannel(
    { floorPlan: { walls }, anchors: [{ id: 'A', position: [0, 0] }] },
    { wallTransmission: true, ...options },
  ).paths('A', agent);

describe('through light walls', () => {
  it('the direct path is late by (n - 1) d, and keeps 4n / (n + 1)² less what is absorbed', () => {
    const [n, d] = [Math.sqrt(2.8), 0.0125];
    const kept = ((4 * n) / (n + 1) ** 2) * Math.exp((-Math.PI * n * 0.05 * d) / WAVELENGTH);
    const paths = pathsAt([4, 0], [upright(1, 'plasterboard'), upright(1.1, 'plasterboard')], {
      maxOrder: 0,
    });
    expect(paths).toMatchObject([{ kind: 'through-wall', order: 0 }]);
    expect(paths[0].range).toBeCloseTo(4 + 2 * (n - 1) * d, 12);
    expect(paths[0].amplitude * paths[0].range).toBeCloseTo(kept ** 2, 12);
  });

  it("a slanted path is as long as Fermat's least time has it", () => {
    const [n, d] = [Math.sqrt(2.5), 0.04];
    const optical = (inside: number) => Math.hypot(4 - d, 3 - inside) + n * Math.hypot(d, inside);
    const least = Math.min(...Array.from({ length: 400 }, (_, i) => optical(i * 1e-4)));
    expect(pathsAt([4, 3], [upright(2, 'door')])[0].range).toBeCloseTo(least, 4);
  });

  it.each(['plasterboard', 'glass', 'wood', 'door'] as const)(
    '%s passes less than it does not reflect, at any angle',
    (material) => {
      const plan = { walls: [upright(1, material)] };
      for (const y of [0, 2, 8, 30]) {
        const [{ amplitude, range }] = pathsAt([2, y], plan.walls);
        const r = reflectionGain(
          plan,
          {
            points: [
              [0, y],
              [1, y / 2],
              [0, 0],
            ],
            walls: [0],
          },
          WAVELENGTH,
        );
        expect(amplitude * range).toBeLessThan(1 - r * r);
        expect(amplitude * range).toBeGreaterThan(0.7 * (1 - r * r));
      }
    },
  );

  it('a reflection passes a wall there and back', () => {
    const paths = pathsAt([1, 0], [upright(2, 'glass'), upright(3, 'metal')], { maxOrder: 1 });
    expect(paths.map(({ kind, order }) => `${kind} ${order}`)).toEqual([
      'specular 0',
      'specular 1',
      'through-wall 1',
    ]);
    const [once] = pathsAt([2.5, 0], [upright(2, 'glass')]);
    expect(paths[2].range).toBeCloseTo(5 + 2 * (once.range - 2.5), 12);
    expect(paths[2].amplitude * paths[2].range).toBeCloseTo(
      -((once.amplitude * once.range) ** 2),
      12,
    );
  });

  it('a screen of two pieces leaves every image of the room around it, once', () => {
    const { floorPlan, anchors } = EXAMPLE_SCENES['l-room'];
    const walls = floorPlan.walls.map((wall) => ({ ...wall, material: 'brick' as const }));
    const screen: Wall[] = [
      { from: [3, 0.2], to: [3.2, 2], material: 'wood' },
      { from: [3.2, 2], to: [3.4, 3.8], material: 'wood' },
    ];
    const bare = createChannel({ anchors, floorPlan: { walls } });
    const screened = createChannel(
      { anchors, floorPlan: { walls: [...walls, ...screen] } },
      { wallTransmission: true },
    );
    const place = fc
      .tuple(fc.nat(80), fc.nat(30))
      .map(([x, y]): Point => [0.513 + x / 10, 0.507 + y / 10]);
    const sources = (channel: typeof bare, agent: Point) =>
      channel
        .paths('A1', agent)
        .map(({ source }) => `${source!.map((value) => (value + 100).toFixed(6))}`);
    const property = fc.property(place, (agent) => {
      const expected = sources(bare, agent);
      expect(
        sources(screened, agent)
          .filter((source) => expected.includes(source))
          .sort(),
      ).toEqual(expected.sort());
    });
    fc.assert(property, { seed: 4, numRuns: 40 });
  });

  it('nothing passes a heavy wall, and wallLoss adds no second direct path', () => {
    for (const material of [undefined, 'concrete', 'metal'] as const) {
      expect(pathsAt([4, 0], [upright(1, 'wood'), upright(2, material)])).toEqual([]);
    }
    expect(pathsAt([4, 0], [upright(1, 'wood')], { wallLoss: 3 })).toEqual(
      pathsAt([4, 0], [upright(1, 'wood')]),
    );
    expect(pathsAt([4, 0], [upright(1, 'wood')], { wallTransmission: false })).toEqual([]);
  });
});
