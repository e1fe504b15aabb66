import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import type { Receiver } from '../models/peaks/scan';
import type { Reflector } from '../site/reflector';
import { positionOf } from '../site/site-anchor';
import type { VirtualAnchor } from '../site/virtual-anchor';
import { COMPARISON } from '../tuning';
import { modelOf, refine } from './explanation';
import type { Cause, Explanation } from './explanation';
import type { MapEditor } from './map-editor';
import { follow, segmentOf } from './segment';

const { proposalScore, proposalSlack, proposalSigmas, cornerSigmas, vaguestProposal } = COMPARISON;

/** A place where a VA must be if a free VA is what it seems. */
export interface Proposal {
  readonly receiver: Receiver;
  readonly position: Point;
  readonly sigma: number;
}

/**
 * The wall with which a VA's path makes a right-angled corner, if any. Such a VA is its anchor turned
 * half round the corner, so the point between them lies on both walls.
 */
export function cornerWall(
  { anchor, position }: VirtualAnchor,
  sigma: number,
  walls: readonly Reflector[],
): Reflector | undefined {
  const from = positionOf(anchor);
  const tolerance = proposalSlack + cornerSigmas * sigma;
  const middle: Point = [(from[0] + position[0]) / 2, (from[1] + position[1]) / 2];
  return walls.find(
    (wall) =>
      Math.abs(wall.across(...middle)) < tolerance &&
      Math.abs(wall.across(...from)) > 2 * tolerance &&
      distance(wall.mirror(from), position) > 4 * tolerance &&
      wall.beyond(wall.along(...middle)) < (wall.extent ? Infinity : vaguestProposal),
  );
}

/** What a free VA suggests: the other wall of its corner, or else the other anchors' images in its wall. */
export function proposalsFrom(source: VirtualAnchor, editor: MapEditor): Proposal[] {
  const [xx, , yy] = editor.covarianceOf(source);
  const sigma = Math.sqrt(xx + yy);
  const { anchor, position } = source;
  const corner = cornerWall(source, sigma, editor.site.reflectors(anchor));
  const from = positionOf(anchor);
  const length = distance(from, position);
  const [nx, ny] = [(position[0] - from[0]) / length, (position[1] - from[1]) / length];
  return [...editor.receivers].flatMap(([other, receiver]): Proposal[] => {
    if (corner)
      return other === anchor ? [{ receiver, position: corner.mirror(position), sigma }] : [];
    if (other === anchor || !other.place) return [];
    const [x, y] = positionOf(other);
    const twice = length - 2 * (nx * (x - from[0]) + ny * (y - from[1]));
    return [
      {
        receiver,
        position: [x + twice * nx, y + twice * ny],
        sigma: sigma * (1 + distance(from, [x, y]) / length),
      },
    ];
  });
}

/** The VA at a proposal, if the unexplained peaks bear it out. */
export function confirmProposal(
  { receiver, position, sigma }: Proposal,
  { frames }: MapEditor,
): Explanation | undefined {
  const segment = segmentOf(receiver, frames);
  const cause: Cause = { kind: 'image', link: receiver.link, position };
  // Most of a VA's error lies across the line of sight, where it changes no range.
  const rough = follow(segment, modelOf(cause), () => (proposalSlack + sigma / 4) ** 2 / 4);
  if (rough.score < proposalScore / 4) return undefined;
  const image = refine(cause, rough.hits, segment);
  const vagueness = Math.sqrt(image.covariance[0] + image.covariance[2]);
  const isThere =
    distance(image.position, position) <
    proposalSlack + proposalSigmas * Math.hypot(sigma, vagueness);
  return image.score > proposalScore && isThere && vagueness < vaguestProposal ? image : undefined;
}
