import { distance } from '@mint-uwb/geometry';
import type { FeatureMap, MappedAnchor, MappedVirtualAnchor, MappedWall } from '@mint-uwb/geometry';
import type { JointEstimate } from '../fit/joint-estimate';
import type { Building } from './building';
import type { Radio } from './radio';
import type { Source } from './source';
import type { Surface } from './surface';

/** In nepers: the evidence that lists a free VA, and one that walls predict. */
const FREE_EVIDENCE = 45;
const PREDICTED_EVIDENCE = 12;
/** In metres: a free VA that is vaguer than this is not listed. */
const VAGUEST = 0.4;

function mapAnchor(radio: Radio, building: Building, joint: JointEstimate): MappedAnchor {
  const { id, position, origin, offset } = radio;
  const covariance = joint.sourceCovariance(building.direct(radio));
  if (offset.column < 0) return { id, position, covariance, origin };
  return {
    id,
    position,
    covariance,
    origin,
    rangeOffset: offset.value,
    rangeOffsetSigma: Math.sqrt(joint.covarianceOf(offset, offset)),
  };
}

function mapWall(surface: Surface, reliability: number, joint: JointEstimate): MappedWall[] {
  const { parameters, tilt, origin, material } = surface;
  return surface.pieces.map(([start, end]) => {
    const slopes = [1, -(start + end) / 2, surface.shiftSign];
    let variance = 0;
    parameters.forEach((a, i) =>
      parameters.forEach((b, j) => (variance += slopes[i] * joint.covarianceOf(a, b) * slopes[j])),
    );
    return {
      from: surface.pointAt(start),
      to: surface.pointAt(end),
      ...(material && { material }),
      origin,
      offsetSigma: Math.sqrt(variance),
      angleSigma: Math.sqrt(joint.covarianceOf(tilt, tilt)),
      reliability,
    };
  });
}

/** The map as plain data. Of the VAs, it lists those that were heard. */
export function exportMap(building: Building, joint: JointEstimate): FeatureMap {
  const radios = building.radios.filter(({ place }) => place);
  const images = radios
    .flatMap((radio) => building.sources(radio))
    .filter((source) => !source.isDirect);
  const firstOrder = new Map<Surface, Source[]>();
  for (const source of images.filter(({ surfaces }) => surfaces.length === 1)) {
    firstOrder.set(source.surfaces[0], [...(firstOrder.get(source.surfaces[0]) ?? []), source]);
  }

  const walls: MappedWall[] = [];
  const indices = new Map<Surface, number>();
  for (const surface of [...building.planned, ...building.discovered]) {
    const reliabilities = firstOrder.get(surface)?.map(({ hearing }) => hearing.reliability) ?? [
      0.5,
    ];
    if (surface.pieces.length > 0) indices.set(surface, walls.length);
    walls.push(...mapWall(surface, Math.max(...reliabilities), joint));
  }

  const virtualAnchors = images.flatMap((source): MappedVirtualAnchor[] => {
    const { hearing, surfaces, isFree } = source;
    if (
      hearing.peakEvidence < (isFree ? FREE_EVIDENCE : PREDICTED_EVIDENCE) ||
      !surfaces.every((surface) => indices.has(surface))
    )
      return [];
    const covariance = joint.sourceCovariance(source);
    if (isFree && covariance[0] + covariance[2] > VAGUEST ** 2) return [];
    return [
      {
        anchor: source.radio.id,
        position: source.position,
        covariance,
        origin: source.origin,
        reliability: hearing.reliability,
        ...(!isFree && { walls: surfaces.map((surface) => indices.get(surface)!) }),
        ...(hearing.sinrSum > 0 && { sinr: hearing.sinrSum / hearing.hits }),
      },
    ];
  });
  // The two ways into a right-angled corner are one VA, which is listed by the better heard.
  const isOutdone = (image: MappedVirtualAnchor, i: number): boolean =>
    virtualAnchors.some(
      (other, j) =>
        (other.reliability - image.reliability || i - j) > 0 &&
        other.anchor === image.anchor &&
        String(other.walls?.toReversed()) === String(image.walls ?? '') &&
        distance(other.position, image.position) < VAGUEST,
    );
  return {
    anchors: radios.map((radio) => mapAnchor(radio, building, joint)),
    virtualAnchors: virtualAnchors.filter((image, i) => !isOutdone(image, i)),
    walls,
  };
}
