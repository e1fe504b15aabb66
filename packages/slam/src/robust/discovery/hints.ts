import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import type { JointEstimate } from '../fit/joint-estimate';
import type { Building } from '../map/building';
import type { Radio } from '../map/radio';
import type { Source } from '../map/source';
import type { Surface } from '../map/surface';
import { refine, weigh } from './explanation';
import type { Cause, Explanation } from './explanation';
import { trailOf } from './trail';

/** In nepers. It is far less than a blind search needs, because only one place is tried. */
const LEAST_SCORE = 14;
/** In metres: what a hint may be off by beyond its own standard deviation. */
const SLACK = 0.05;

/** A place where a VA must be if a free VA is what it seems. */
export interface Hint {
  readonly radio: Radio;
  readonly position: Point;
  readonly sigma: number;
}

/**
 * The wall with which a VA's path makes a right-angled corner, if any. Such a VA is its anchor turned
 * half round the corner, so the point between them lies on both walls.
 */
export function cornerWall(
  { radio, x, y }: Source,
  sigma: number,
  walls: readonly Surface[],
): Surface | undefined {
  const [anchorX, anchorY] = radio.position;
  const tolerance = SLACK + 1.5 * sigma;
  const [middleX, middleY] = [(anchorX + x) / 2, (anchorY + y) / 2];
  return walls.find(
    (wall) =>
      Math.abs(wall.across(middleX, middleY)) < tolerance &&
      Math.abs(wall.across(anchorX, anchorY)) > 2 * tolerance &&
      distance(wall.mirror(radio.position), [x, y]) > 4 * tolerance &&
      wall.beyond(wall.along(middleX, middleY)) < (wall.seen ? Infinity : 0.5),
  );
}

/** What a free VA suggests: the other wall of its corner, or else the other anchors' images in its wall. */
export function hintsFrom(source: Source, building: Building, joint: JointEstimate): Hint[] {
  const [xx, , yy] = joint.sourceCovariance(source);
  const sigma = Math.sqrt(xx + yy);
  const { radio, position } = source;
  const corner = cornerWall(source, sigma, building.reflectors(radio));
  if (corner) return [{ radio, position: corner.mirror(position), sigma }];

  const anchor = radio.position;
  const length = distance(anchor, position);
  const [nx, ny] = [(position[0] - anchor[0]) / length, (position[1] - anchor[1]) / length];
  return building.radios
    .filter((other) => other !== radio && other.place)
    .map((other): Hint => {
      const [x, y] = other.position;
      const twice = length - 2 * (nx * (x - anchor[0]) + ny * (y - anchor[1]));
      return {
        radio: other,
        position: [x + twice * nx, y + twice * ny],
        sigma: sigma * (1 + distance(anchor, [x, y]) / length),
      };
    });
}

/** The VA at a hint, if the unexplained paths bear it out. */
export function confirmHint(
  { radio, position, sigma }: Hint,
  joint: JointEstimate,
): Explanation | undefined {
  const trail = trailOf(radio, joint.window);
  const cause: Cause = { kind: 'image', position, heightSquared: radio.heightSquared };
  // Most of a VA's error lies across the line of sight, where it changes no range.
  const rough = weigh(cause, trail, radio, () => (SLACK + sigma / 4) ** 2 / 4);
  if (rough.score < LEAST_SCORE / 4) return undefined;
  const image = refine(cause, rough.matches, trail, radio);
  const vagueness = Math.sqrt(image.covariance[0] + image.covariance[2]);
  const isThere = distance(image.position, position) < SLACK + 2.5 * Math.hypot(sigma, vagueness);
  return image.score > LEAST_SCORE && isThere && vagueness < 0.5 ? image : undefined;
}
