import { createVisibility, createWallIndex } from '@mint-uwb/geometry';
import type { Point, Visibility, Wall, WallIndex } from '@mint-uwb/geometry';
import { PATHS, WALLS } from '../tuning';
import type { Reflector } from './reflector';
import { unfold } from './unfold';

/** What the planned walls in a path's way do to it. */
export interface Passage {
  /** How many there are, and how many of them are not light. */
  readonly wallsCrossed: number;
  readonly heavyWalls: number;
  /** In metres and nepers. */
  readonly delay: number;
  readonly loss: number;
}

export const CLEAR: Passage = { wallsCrossed: 0, heavyWalls: 0, delay: 0, loss: 0 };

const lightOf = ({ material }: Wall): { delay: number; loss: number } | undefined =>
  material && WALLS.light[material];

/** Paths that go through walls. Beyond the direct one, only light walls let any be heard. */
export class Transmission {
  private readonly index: WallIndex;
  /** The indices of the walls that are light, and of the others. */
  private readonly light: number[];
  private readonly heavy: number[];

  constructor(
    private readonly walls: readonly Wall[],
    private readonly planned: readonly Reflector[],
  ) {
    this.index = createWallIndex(walls);
    this.light = [...walls.keys()].filter((i) => lightOf(walls[i]));
    this.heavy = [...walls.keys()].filter((i) => !lightOf(walls[i]));
  }

  /** Along a path by way of some walls, which do not count themselves. */
  passage(points: readonly Point[], reflecting: readonly number[] = []): Passage {
    let [wallsCrossed, heavyWalls, delay, loss] = [0, 0, 0, 0];
    for (let i = 1; i < points.length; i++) {
      for (const { wall } of this.index.crossings(points[i - 1], points[i])) {
        if (reflecting.includes(wall)) continue;
        const light = lightOf(this.walls[wall]);
        wallsCrossed++;
        heavyWalls += light ? 0 : 1;
        delay += light?.delay ?? PATHS.shadowDelay;
        loss += light?.loss ?? PATHS.wallLoss;
      }
    }
    return { wallsCrossed, heavyWalls, delay, loss };
  }

  /** What an anchor would see with the light walls taken out, if there are any. */
  viewThrough(
    reflecting: readonly Wall[],
    anchor: Point,
    maxOrder: number,
  ): Visibility | undefined {
    if (this.light.length === 0 || maxOrder === 0) return undefined;
    return createVisibility({ walls: this.heavy.map((i) => reflecting[i]) }, anchor, { maxOrder });
  }

  /** The reflections that cross light walls: off heavy walls in any order, and off one light wall. Walls run from the anchor. */
  paths(view: Visibility, anchor: Point, agent: Point): { walls: number[]; passage: Passage }[] {
    const rays = view.visibleAt(agent).flatMap((index) => {
      const ray = index > 0 && view.trace(index, agent);
      return ray
        ? { walls: ray.walls.map((i) => this.heavy[i]).reverse(), points: ray.points }
        : [];
    });
    for (const i of this.light) {
      const path = unfold(anchor, [this.planned[i]], agent);
      if (path && this.planned[i].beyond(path.places[0]) < 0)
        rays.push({ walls: [i], points: path.points });
    }
    return rays
      .map(({ walls, points }) => ({ walls, passage: this.passage(points, walls) }))
      .filter(
        ({ passage }) =>
          passage.wallsCrossed > 0 && passage.heavyWalls === 0 && passage.loss < WALLS.mostLoss,
      );
  }
}
