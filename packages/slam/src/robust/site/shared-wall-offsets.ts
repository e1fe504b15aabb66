import { NoiseLevel, Parameter } from '@mint-uwb/estimation';
import type { Wall } from '@mint-uwb/geometry';
import { WALLS } from '../tuning';
import { normalAngle } from './reflector';

/**
 * For each wall, the offset that it shares with its side of a room, and the sign with which. A plan's
 * author measures where a side is and then draws its details, so walls on nearly one line are wrong
 * together. Taken as independent, their many small pieces would outvote the anchors.
 */
export function sharedWallOffsets(
  walls: readonly Wall[],
  sigma: number,
  isHeld: boolean,
): [Parameter, number][] {
  const parallel = new Map<
    number,
    { angle: number; members: { index: number; depth: number }[] }
  >();
  walls.forEach((wall, index) => {
    const { directions } = WALLS;
    const direction =
      (Math.round((normalAngle(wall) / Math.PI) * directions) + 2 * directions) % directions;
    const group = parallel.get(direction) ?? { angle: normalAngle(wall), members: [] };
    parallel.set(direction, group);
    const { from, to } = wall;
    const depth =
      (Math.cos(group.angle) * (from[0] + to[0]) + Math.sin(group.angle) * (from[1] + to[1])) / 2;
    group.members.push({ index, depth });
  });

  const level = new NoiseLevel(WALLS.planLevel);
  const offsets = new Array<[Parameter, number]>(walls.length);
  for (const { angle, members } of parallel.values()) {
    let side: { front: number; offset: Parameter } | undefined;
    for (const { index, depth } of members.sort((a, b) => a.depth - b.depth)) {
      if (!side || depth - side.front > WALLS.sideDepth)
        side = { front: depth, offset: new Parameter('side offset', 0, sigma, { level, isHeld }) };
      offsets[index] = [side.offset, Math.sign(Math.cos(normalAngle(walls[index]) - angle))];
    }
  }
  return offsets;
}
