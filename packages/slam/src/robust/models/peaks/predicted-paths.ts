import { predictRange } from '@mint-uwb/estimation';
import type { RangeCue, RangeOption } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { Sighting, Site } from '../../site/site';
import type { VirtualAnchor } from '../../site/virtual-anchor';
import { PATHS, PEAKS } from '../../tuning';
import { firstFrom, firstStrongPeak, thresholdAt } from './scan';
import type { Peak, Scan } from './scan';

/** With this slope, the logistic curve stands in for the normal distribution function. */
const LOGISTIC = 1.7;

export interface PeakOption extends RangeOption {
  readonly peak: Peak;
}

/** A path that the map predicts at some position, and the peaks that may be it. */
export interface PredictedPath extends RangeCue {
  readonly scan: Scan;
  readonly sighting: Sighting;
  readonly range: number;
  /** What walls in the way add to it. */
  readonly delay: number;
  /** ln(amplitude), and the part of it that does not come from the VA's own statistics. */
  readonly level: number;
  readonly baseLevel: number;
  /** What the map's uncertainty adds to the range's variance, and what overlap and walls in the way do. */
  readonly mapVariance: number;
  channelVariance: number;
  /** The probability that the path is there, and that it then stands above the floor. */
  readonly presence: number;
  readonly detectability: number;
  /** Whether a stronger path lies on top of it. */
  isMasked: boolean;
  /** The best of the options' weights. */
  promise: number;
  readonly options: PeakOption[];
}

function levelVariance({ statistics }: VirtualAnchor): number {
  return PATHS.levelSigma ** 2 + PATHS.newLevelSigma ** 2 / (1 + statistics.levelCount);
}

function predict(scan: Scan, sighting: Sighting, [x, y]: Point): PredictedPath {
  const { source, isDoubtful, passage } = sighting;
  const { statistics } = source;
  const { link, gain } = scan.receiver;
  const model = link.model(source.locate());
  const { delay, loss, heavyWalls } = passage;
  const range = predictRange(model, x, y) + delay;
  let baseLevel = gain - Math.log(Math.max(range, PATHS.nearField)) - loss;
  if (source.isFree) baseLevel += PATHS.freeStrength;
  for (const wall of source.walls) baseLevel += wall.strength;
  const level = baseLevel + statistics.level;
  const margin =
    (level - thresholdAt(scan, range)) / Math.sqrt(levelVariance(source) + PATHS.floorVariance);
  const detectability = 1 / (1 + Math.exp(-LOGISTIC * margin));
  const presence = isDoubtful ? statistics.doubtfulPresence : statistics.presence;
  return {
    x: model.x,
    y: model.y,
    heightSquared: model.heightSquared,
    scale: model.scale,
    offset: model.offset + delay,
    missProbability: 1 - presence * detectability,
    options: [],
    scan,
    sighting,
    range,
    delay,
    level,
    baseLevel,
    mapVariance: link.mapVariance(source, x, y),
    channelVariance:
      heavyWalls > 0 ? heavyWalls * PATHS.shadowSigma ** 2 : (PATHS.delayShare * delay) ** 2,
    presence,
    detectability,
    isMasked: false,
    promise: 0,
  };
}

/** Overlapping paths shift each other's peaks, the more so the more alike their amplitudes are. */
function accountForOverlap(paths: PredictedPath[], resolution: number): void {
  const powerOf = ({ level, missProbability }: PredictedPath): number =>
    Math.exp(2 * level) * (1 + PATHS.leastDetection - missProbability);
  paths.sort((a, b) => a.range - b.range);
  paths.forEach((a, i) => {
    for (
      let j = i + 1;
      j < paths.length && paths[j].range - a.range < PATHS.pulling * resolution;
      j++
    ) {
      const b = paths[j];
      const gap = b.range - a.range;
      const powerRatio = powerOf(b) / powerOf(a) || 0;
      const shift = Math.min(gap + PATHS.pull[0] * resolution, PATHS.pull[1] * resolution) ** 2 / 2;
      a.channelVariance += shift * Math.min(1, powerRatio);
      b.channelVariance += shift * Math.min(1, 1 / powerRatio);
      if (gap < PATHS.merging * resolution) (powerRatio > 1 ? a : b).isMasked = true;
    }
  });
}

function gatherOptions(path: PredictedPath, positionVariance: number): void {
  const { scan, range, level, presence, options } = path;
  const { source } = path.sighting;
  const { peaks, resolution } = scan;
  const own = path.mapVariance + path.channelVariance + source.statistics.excessVariance;
  const typical =
    resolution > 0 ? (PEAKS.typicalSigma * resolution) ** 2 : (peaks[0]?.variance ?? 0);
  const first = source.isDirect ? firstStrongPeak(scan) : undefined;
  const latest =
    first && (first.sinr ?? 0) > PATHS.sureSinr ? first.range + resolution / 2 : Infinity;
  const reach = PATHS.gate * Math.sqrt(positionVariance + own + typical);
  for (
    let i = firstFrom(peaks, range - reach);
    i < peaks.length && peaks[i].range < range + reach;
    i++
  ) {
    const peak = peaks[i];
    let detection = 1 - path.missProbability;
    if (!Number.isNaN(peak.level)) {
      const variance = levelVariance(source) + 0.5 / (peak.sinr ?? Infinity);
      const density =
        Math.exp((-0.5 * (peak.level - level) ** 2) / variance) / Math.sqrt(2 * Math.PI * variance);
      detection =
        PATHS.anyLevelShare * detection +
        ((1 - PATHS.anyLevelShare) * presence * density) / PEAKS.anyLevelDensity;
    }
    if (peak.range > latest) detection *= PATHS.overtaken;
    if (source.isDirect && peak.sinr === undefined) detection *= PATHS.falseShare ** options.length;
    const weight = detection / peak.clutter;
    options.push({ range: peak.range, variance: peak.variance + own, weight, peak });
    path.promise = Math.max(path.promise, weight);
  }
}

/** What the site predicts of some scans at a position of some variance, with the most telling paths first. */
export function predictPaths(
  site: Site,
  scans: readonly Scan[],
  position: Point,
  variance: number,
): PredictedPath[] {
  const all = scans.flatMap((scan) => {
    const { anchor } = scan.receiver.link;
    if (!anchor.place) return [];
    const direct = scan.hasDirect ? [site.sightDirect(anchor, position)] : [];
    const paths = [...direct, ...site.sightReflections(anchor, position)].map((sighting) =>
      predict(scan, sighting, position),
    );
    if (scan.resolution > 0) accountForOverlap(paths, scan.resolution);
    for (const path of paths) if (!path.isMasked) gatherOptions(path, variance);
    return paths;
  });
  return all.sort((a, b) => b.promise - a.promise);
}
