import type { FloorPlan, Point } from './floor-plan';
import { checkImageCount, checkSource, checkWalls } from './limits';
import { mirror } from './points';
import { groupCoinciding } from './runs';
import { groupCollinear } from './walls/collinear';

/** An image of an anchor. A reflected path is as long as the straight line to its image. */
export interface VirtualAnchor {
  readonly position: Point;
  /** The number of reflections. The anchor itself has order 0, and neither parent nor wall. */
  readonly order: number;
  /** The image of one order less, of which this is the mirror image. */
  readonly parent?: VirtualAnchor;
  /** The index in the plan's walls of the mirror; of collinear pieces, the longest. */
  readonly wall?: number;
}

export interface ReflectionOptions {
  /** The most reflections on one path. The default is 2. */
  readonly maxOrder?: number;
}

export const DEFAULT_MAX_ORDER = 2;

/**
 * The anchor and its images in every reflecting line, lowest order first, whether or not a ray can
 * reach them. Coinciding images count once. Their number grows as lines to the power of the order:
 * `createVisibility` keeps only those that can be seen, and suits large plans.
 */
export function virtualAnchors(
  plan: FloorPlan,
  anchor: Point,
  { maxOrder = DEFAULT_MAX_ORDER }: ReflectionOptions = {},
): VirtualAnchor[] {
  checkWalls(plan.walls);
  checkSource(anchor, maxOrder);
  const mirrors = groupCollinear(plan.walls).map(([longest]) => longest);

  let images: VirtualAnchor[] = [{ position: anchor, order: 0 }];
  for (let order = 1; order <= maxOrder; order++) {
    const parents = images.filter((image) => image.order === order - 1);
    checkImageCount(images.length + parents.length * mirrors.length, order);
    const candidates = images.concat(
      parents.flatMap((parent) =>
        mirrors.map((wall) => {
          return { position: mirror(parent.position, plan.walls[wall]), order, parent, wall };
        }),
      ),
    );
    const groups = groupCoinciding(candidates.map(({ position }) => position));
    images = groups.map(([first]) => candidates[first]);
  }
  return images;
}
