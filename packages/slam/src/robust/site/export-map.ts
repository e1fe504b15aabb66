import { Row } from '@mint-uwb/estimation';
import type { CovarianceOf, FactorGraph, Parameter } from '@mint-uwb/estimation';
import { distance } from '@mint-uwb/geometry';
import type {
  Covariance,
  FeatureMap,
  MappedAnchor,
  MappedVirtualAnchor,
  MappedWall,
  Point,
} from '@mint-uwb/geometry';
import { MAPS } from '../tuning';
import type { Reflector } from './reflector';
import { sharedErrors } from './shared-errors';
import type { Site } from './site';
import type { VirtualAnchor } from './virtual-anchor';

type Estimate = Pick<FactorGraph, 'parameters' | 'covariance'>;

/** a P b'. */
function covarianceOfRows(a: Row, b: Row, covariance: CovarianceOf): number {
  let sum = 0;
  for (let i = 0; i < a.count; i++)
    for (let j = 0; j < b.count; j++)
      sum += a.slopes[i] * covariance(a.variables[i], b.variables[j]) * b.slopes[j];
  return sum;
}

const rowsOf = (source: VirtualAnchor): Row[] => [
  source.locate().addSlopes(new Row(), 1, 0),
  source.addSlopes(new Row(), 0, 1),
];

/** The covariance of a VA's position. */
export function covarianceOf(source: VirtualAnchor, { covariance }: Estimate): Covariance {
  const [x, y] = rowsOf(source);
  return [
    covarianceOfRows(x, x, covariance),
    covarianceOfRows(x, y, covariance),
    covarianceOfRows(y, y, covariance),
  ];
}

/** The site as plain data. Of the VAs, it lists those that were detected. */
export function exportMap(site: Site, estimate: Estimate): FeatureMap {
  site.followSharedErrors();
  const slopesOf = sharedErrors(estimate.parameters, estimate.covariance);
  const errorOf = (...terms: [Parameter, number][]): { sigma: number; shared: number[] } => {
    const row = new Row();
    for (const [parameter, slope] of terms) row.add(parameter, slope);
    return {
      sigma: Math.sqrt(Math.max(0, covarianceOfRows(row, row, estimate.covariance))),
      shared: slopesOf(row),
    };
  };
  const sharedBy = (source: VirtualAnchor): { x: number[]; y: number[] } => {
    const [x, y] = rowsOf(source).map(slopesOf);
    return { x, y };
  };

  const placed = site.anchors.filter(({ place }) => place);
  const anchors = placed.map((anchor): MappedAnchor => {
    const { id, origin, offset } = anchor;
    const source = site.image(anchor);
    const [x, y] = anchor.place!.map(({ isHeld, mean, value }) => (isHeld ? mean : value));
    const mapped = {
      id,
      position: [x, y] as Point,
      covariance: covarianceOf(source, estimate),
      origin,
    };
    if (!offset) return { ...mapped, shared: sharedBy(source) };
    const { sigma, shared } = errorOf([offset, 1]);
    return {
      ...mapped,
      rangeOffset: offset.value,
      rangeOffsetSigma: sigma,
      shared: { ...sharedBy(source), rangeOffset: shared },
    };
  });

  const images = placed
    .flatMap((anchor) => site.sources(anchor))
    .filter(({ isDirect }) => !isDirect);
  const reliabilities = new Map<Reflector, number>();
  for (const { walls, statistics } of images.filter(({ walls }) => walls.length === 1))
    reliabilities.set(walls[0], Math.max(reliabilities.get(walls[0]) ?? 0, statistics.reliability));
  const walls: MappedWall[] = [];
  const indices = new Map<Reflector, number>();
  for (const wall of [...site.planned, ...site.discovered]) {
    const { origin, material, pieces } = wall;
    if (pieces.length > 0) indices.set(wall, walls.length);
    const angle = errorOf([wall.tilt, 1]);
    for (const [start, end] of pieces) {
      const offset = errorOf([wall.offset, 1], [wall.tilt, -(start + end) / 2]);
      walls.push({
        from: wall.pointAt(start),
        to: wall.pointAt(end),
        ...(material && { material }),
        origin,
        offsetSigma: offset.sigma,
        angleSigma: angle.sigma,
        reliability: reliabilities.get(wall) ?? 0.5,
        shared: { offset: offset.shared, angle: angle.shared },
      });
    }
  }

  const detected = images.flatMap((source): MappedVirtualAnchor[] => {
    const { statistics, isFree, origin, position } = source;
    const { peakEvidence, reliability, sinrSum, hits } = statistics;
    if (peakEvidence < (isFree ? MAPS.freeEvidence : MAPS.predictedEvidence)) return [];
    if (!source.walls.every((wall) => indices.has(wall))) return [];
    const covariance = covarianceOf(source, estimate);
    if (isFree && covariance[0] + covariance[2] > MAPS.vaguest ** 2) return [];
    const cause = isFree
      ? { shared: sharedBy(source) }
      : { walls: source.walls.map((wall) => indices.get(wall)!) };
    const sinr = sinrSum > 0 && { sinr: sinrSum / hits };
    return [
      { anchor: source.anchor.id, position, covariance, origin, reliability, ...cause, ...sinr },
    ];
  });
  // The two ways into a right-angled corner are one VA, which is listed by the more reliable.
  const isOutdone = (image: MappedVirtualAnchor, i: number): boolean =>
    detected.some(
      (other, j) =>
        (other.reliability - image.reliability || i - j) > 0 &&
        other.anchor === image.anchor &&
        String(other.walls?.toReversed()) === String(image.walls ?? '') &&
        distance(other.position, image.position) < MAPS.vaguest,
    );
  const { scale } = site;
  return {
    anchors,
    virtualAnchors: detected.filter((image, i) => !isOutdone(image, i)),
    walls,
    ...(estimate.parameters.includes(scale) && {
      rangeScale: { error: scale.value, ...errorOf([scale, 1]) },
    }),
  };
}
