import type { GaussianState } from '@mint-uwb/estimation';
import { createWallIndex, distance } from '@mint-uwb/geometry';
import type { Point, Wall } from '@mint-uwb/geometry';

/**
 * Makes a function that takes back the part of the agent's step from `previous` that would go
 * through a wall, so that the agent slides along it. Doors let the agent pass.
 */
export function createWallBarrier(
  plan: readonly Wall[],
): (state: GaussianState, previous: Point) => void {
  const walls = plan.filter(({ material }) => material !== 'door');
  const index = createWallIndex(walls);

  return ({ mean }, previous) => {
    const [crossing] = index.crossings(previous, [mean[0], mean[1]]);
    if (!crossing) return;
    const { from, to } = walls[crossing.wall];
    const length = distance(from, to);
    const [ux, uy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
    const step = (mean[0] - previous[0]) * ux + (mean[1] - previous[1]) * uy;
    const speed = mean[2] * ux + mean[3] * uy;
    const slid: Point = [previous[0] + step * ux, previous[1] + step * uy];
    const isCornered = index.blocks(previous, slid);
    mean.set(isCornered ? [...previous, 0, 0] : [...slid, speed * ux, speed * uy]);
  };
}
