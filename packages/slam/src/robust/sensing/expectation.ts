import type { RangeCue, RangeOption } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { Building, Sighting } from '../map/building';
import type { Source } from '../map/source';
import { ANY_LEVEL_DENSITY, earliestStrongPath, firstFrom, thresholdAt } from './link';
import type { Link } from './link';

/** In metres: what one wall delays a direct path by, and how much that varies. */
const WALL_DELAY = 0.15;
const WALL_DELAY_SIGMA = 0.15;
/** In nepers: what a wall takes of a direct path. */
const WALL_LOSS = 1;
/** Standard deviations of ln(amplitude): from frame to frame, and of a path that was never heard. */
const LEVEL_SIGMA = 0.25;
const UNHEARD_LEVEL_SIGMA = 0.6;
/** The share of amplitudes that shadows and overlaps throw anywhere. */
const ANY_LEVEL_SHARE = 0.1;
/** ln of the reflection coefficient that a free VA starts with. */
const FREE_STRENGTH = -1;
const LABELLED_DETECTION = 0.95;
/** The chance that a direct path comes after a strong path whose SINR is over the second figure. */
const OVERTAKEN = 0.01;
const SURE_SINR = 4;
/** Of unexplained ranges, the share that is false. Only those can come before the direct path. */
const FALSE_SHARE = 0.15;
/** In pulse lengths: two paths this close make one peak, and this close they still pull at each other. */
const MERGING = 0.7;
const PULLING = 1.3;
/** In standard deviations. */
const GATE = 5;

export interface PathOption extends RangeOption {
  /** An index into the link's paths. */
  readonly index: number;
}

/** A path that the map predicts at some position, and the measured paths that may be it. */
export interface Expectation extends RangeCue {
  readonly link: Link;
  readonly sighting: Sighting;
  readonly range: number;
  /** ln(amplitude), and the part of it that does not come from the source's own record. */
  readonly level: number;
  readonly baseLevel: number;
  /** What the map's uncertainty adds to the range's variance. */
  readonly mapVariance: number;
  /** What overlap and walls in the way add to it. */
  channelVariance: number;
  /** Whether it is a direct path that the radio marks as such. */
  readonly isLabelled: boolean;
  /** The probability that the path is there. */
  readonly presence: number;
  /** The probability that the path stands above the floor, if it is there. */
  readonly audibility: number;
  /** Whether a stronger path lies on top of it. */
  masked: boolean;
  /** The best of the options' weights. */
  promise: number;
  readonly options: PathOption[];
}

/** The variance of a located source's range from a position, as far as the map is to blame. */
export type MapVariance = (source: Source, x: number, y: number) => number;

/** `expectPaths` on the tracker's map as it stands. */
export type Expect = (links: readonly Link[], position: Point, variance: number) => Expectation[];

function levelVariance({ hearing }: Source): number {
  return LEVEL_SIGMA ** 2 + UNHEARD_LEVEL_SIGMA ** 2 / (1 + hearing.levelCount);
}

function predict(
  link: Link,
  sighting: Sighting,
  [x, y]: Point,
  mapVariance: MapVariance,
): Expectation {
  const { source, doubtful, wallsCrossed } = sighting;
  const { radio, hearing } = source;
  const delay = WALL_DELAY * wallsCrossed;
  const range = source.rangeFrom(x, y) + delay;
  let baseLevel = radio.gain - Math.log(Math.max(range, 0.3)) - WALL_LOSS * wallsCrossed;
  if (source.isFree) baseLevel += FREE_STRENGTH;
  for (const surface of source.surfaces) baseLevel += surface.strength;
  const level = baseLevel + hearing.level;
  const isLabelled = link.labelled && source.isDirect;
  // A logistic curve stands in for the normal distribution function.
  const margin = (level - thresholdAt(link, range)) / Math.sqrt(levelVariance(source) + 0.1);
  const audibility = isLabelled ? 1 : 1 / (1 + Math.exp(-1.7 * margin));
  const presence = doubtful ? hearing.doubtfulPresence : hearing.presence;
  return {
    link,
    sighting,
    x: source.x,
    y: source.y,
    heightSquared: radio.heightSquared,
    scale: 1 + radio.scale.value,
    offset: radio.offset.value + delay,
    range,
    level,
    baseLevel,
    mapVariance: mapVariance(source, x, y),
    channelVariance: wallsCrossed * WALL_DELAY_SIGMA ** 2,
    isLabelled,
    presence,
    audibility,
    missProbability: 1 - (isLabelled ? LABELLED_DETECTION : presence * audibility),
    masked: false,
    promise: 0,
    options: [],
  };
}

/** Overlapping paths shift each other's peaks, the more so the more alike their amplitudes are. */
function accountForOverlap(byRange: readonly Expectation[], { resolution, labelled }: Link): void {
  for (let i = 0; i < byRange.length; i++) {
    const a = byRange[i];
    for (
      let j = i + 1;
      j < byRange.length && byRange[j].range - a.range < PULLING * resolution;
      j++
    ) {
      const b = byRange[j];
      if (labelled && a.sighting.source.isDirect) continue;
      const gap = b.range - a.range;
      const powerRatio =
        (Math.exp(2 * (b.level - a.level)) * (1.05 - b.missProbability)) /
        (1.05 - a.missProbability);
      const shift = 0.5 * Math.min(gap + 0.1 * resolution, 0.35 * resolution) ** 2;
      a.channelVariance += shift * Math.min(1, powerRatio);
      b.channelVariance += shift * Math.min(1, 1 / powerRatio);
      if (gap < MERGING * resolution) (powerRatio > 1 ? a : b).masked = true;
    }
  }
}

function gatherOptions(expectation: Expectation, positionVariance: number): void {
  const { link, range, level, sighting, options } = expectation;
  const { isLabelled, presence } = expectation;
  const { source } = sighting;
  const { paths } = link;
  const { hearing } = source;
  const own =
    expectation.mapVariance + expectation.channelVariance + Math.max(0, hearing.excessVariance);
  const typical = link.resolution > 0 ? (0.2 * link.resolution) ** 2 : (paths[0]?.variance ?? 0);
  const first = source.isDirect && !isLabelled ? earliestStrongPath(link) : undefined;
  const latest =
    first && (first.sinr ?? 0) > SURE_SINR ? first.range + link.resolution / 2 : Infinity;
  const reach = isLabelled ? Infinity : GATE * Math.sqrt(positionVariance + own + typical);
  for (
    let index = firstFrom(paths, range - reach);
    index < paths.length && paths[index].range < range + reach;
    index++
  ) {
    const path = paths[index];
    if (path.isDirect !== isLabelled) continue;
    let detection = 1 - expectation.missProbability;
    if (!Number.isNaN(path.level)) {
      const variance = levelVariance(source) + 0.5 / (path.sinr ?? Infinity);
      const density =
        Math.exp((-0.5 * (path.level - level) ** 2) / variance) / Math.sqrt(2 * Math.PI * variance);
      detection =
        ANY_LEVEL_SHARE * detection +
        ((1 - ANY_LEVEL_SHARE) * presence * density) / ANY_LEVEL_DENSITY;
    }
    if (path.range > latest) detection *= OVERTAKEN;
    if (source.isDirect && path.sinr === undefined && !isLabelled)
      detection *= FALSE_SHARE ** options.length;
    const weight = detection / path.clutter;
    options.push({ index, range: path.range, variance: path.variance + own, weight });
    expectation.promise = Math.max(expectation.promise, weight);
  }
}

/**
 * What the map predicts of some links at a position that is known to `positionVariance`, with the
 * most telling paths first.
 */
export function expectPaths(
  building: Building,
  links: readonly Link[],
  position: Point,
  positionVariance: number,
  mapVariance: MapVariance,
): Expectation[] {
  const all: Expectation[] = [];
  for (const link of links) {
    const expectations = building
      .sightings(link.radio, position, link.directOnly)
      .map((sighting) => predict(link, sighting, position, mapVariance));
    if (link.resolution > 0)
      accountForOverlap(
        expectations.sort((a, b) => a.range - b.range),
        link,
      );
    for (const expectation of expectations) {
      if (!expectation.masked) gatherOptions(expectation, positionVariance);
      all.push(expectation);
    }
  }
  return all.sort((a, b) => b.promise - a.promise);
}
