import {
  type Anchor,
  type Covariance,
  createVisibility,
  distance,
  type FloorPlan,
  type Point,
  reflectionGain,
} from '@mint-uwb/geometry';
import { type Pulse, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import { PathOverlap } from './path-overlap';

/** A building and its radios. A parsed scene with a pulse has these fields. */
export interface BoundSetup {
  readonly floorPlan?: FloorPlan;
  /** Those without a position count for nothing. */
  readonly anchors: readonly Anchor[];
  readonly agentHeight?: number;
  readonly pulse: Pulse;
}

/** The channel that a bound assumes. Levels are in decibels against a direct path of one metre. */
export interface BoundOptions {
  /** The most reflections on one path. The default is 2; 0 gives the bound of direct paths alone. */
  readonly maxOrder?: number;
  /** The whole diffuse power that would arrive beside the anchor. The default is -10; -Infinity is none. */
  readonly diffuseLevel?: number;
  /** The time in which diffuse power falls to 1/e, in seconds. The default is 20 ns. */
  readonly decayTime?: number;
  /** The noise power in the shaped response. The default is -50. */
  readonly noiseLevel?: number;
  /** An error of its own in each VA's range, as a standard deviation in metres. The default is 0. */
  readonly mapError?: number;
}

/** One path's part in a bound. */
export interface BoundPath {
  /** Where the VA is. */
  readonly source: Point;
  readonly order: number;
  /** In metres. */
  readonly range: number;
  /** (3.25), as a power ratio. */
  readonly sinr: number;
  /** The bound on the range's standard deviation, with overlap and the map's error, in metres. */
  readonly rangeSigma: number;
}

/** The Fisher information on a position, in 1 / m². */
export type Information = [xx: number, xy: number, yy: number];

/** The paths of one anchor at a point, shortest first. */
export type PathsAt = (point: Point) => BoundPath[];

/** Nearer than this, in metres, a path stops growing: the law of 1 / range holds only further out. */
const NEAR_FIELD = 0.3;
/** The range behind the direct path over which diffuse power builds up, in metres. */
const RISE_LENGTH = 1;
/**
 * Diffuse power at the direct path's own delay, as the range in pulse lengths by which it has built
 * up: the mean excess that the later half of a pulse covers.
 */
const ONSET = 0.125;
/** A weaker path adds and disturbs too little to be worth its time. */
const MIN_SINR = 0.01;
/** Information whose determinant is below this share of its squared trace fixes one direction only. */
const SINGULAR = 1e-12;

/** Prepares what all anchors share, and gives the function that places one. */
export function createPathModel(
  { floorPlan = { walls: [] }, agentHeight, pulse }: Omit<BoundSetup, 'anchors'>,
  options: BoundOptions,
): (position: Point, height: number | undefined) => PathsAt {
  const {
    maxOrder,
    diffuseLevel = -10,
    decayTime = 20e-9,
    noiseLevel = -50,
    mapError = 0,
  } = options;
  if (!(decayTime > 0 && mapError >= 0 && diffuseLevel < Infinity && Number.isFinite(noiseLevel))) {
    throw new RangeError(
      'An error bound needs a decayTime above 0, a mapError of 0 or more, and finite levels.',
    );
  }
  const overlap = new PathOverlap(pulse);
  const wavelength = SPEED_OF_LIGHT / pulse.centerFrequency;
  const decay = SPEED_OF_LIGHT * decayTime;
  const noise = 10 ** (noiseLevel / 10);
  const diffuse =
    (10 ** (diffuseLevel / 10) * overlap.effectiveLength * (decay + RISE_LENGTH)) / decay ** 2;

  /** N_0 + T_s S_nu of (3.25). The profile rises behind the direct path and decays with the range. */
  const interference = (range: number, directRange: number): number => {
    const excess = Math.max(range - directRange, ONSET * overlap.effectiveLength);
    return noise + diffuse * Math.exp(-range / decay) * (1 - Math.exp(-excess / RISE_LENGTH));
  };

  return (position, height) => {
    const visibility = createVisibility(floorPlan, position, { maxOrder });
    const rise = height === undefined || agentHeight === undefined ? 0 : height - agentHeight;
    return (point) => {
      const rangeTo = (source: Point): number =>
        Math.sqrt(distance(point, source) ** 2 + rise * rise);
      const directRange = rangeTo(position);
      const paths = [];
      for (const index of visibility.visibleAt(point)) {
        const { position: source, order } = visibility.virtualAnchors[index];
        const ray = visibility.trace(index, point);
        const range = rangeTo(source);
        const gain = ray ? reflectionGain(floorPlan, ray, wavelength) : 0;
        const sinr = (gain / Math.max(NEAR_FIELD, range)) ** 2 / interference(range, directRange);
        if (sinr >= MIN_SINR) paths.push({ source, order, range, sinr, rangeSigma: Infinity });
      }
      paths.sort((a, b) => a.range - b.range);
      const information = overlap.information(paths);
      paths.forEach((path, i) => (path.rangeSigma = Math.sqrt(1 / information[i] + mapError ** 2)));
      return paths;
    };
  };
}

/** The sum of g g' / sigma², where g is the gradient of a path's range at the point. */
export function informationOf(paths: readonly BoundPath[], point: Point): Information {
  const sum: Information = [0, 0, 0];
  for (const { source, range, rangeSigma } of paths) {
    if (range === 0) continue;
    const x = (point[0] - source[0]) / (range * rangeSigma);
    const y = (point[1] - source[1]) / (range * rangeSigma);
    sum[0] += x * x;
    sum[1] += x * y;
    sum[2] += y * y;
  }
  return sum;
}

/** The trace of the inverse: the squared bound, which is infinite unless both directions are fixed. */
export function squaredBound(xx: number, xy: number, yy: number): number {
  const determinant = xx * yy - xy * xy;
  return determinant > SINGULAR * (xx + yy) ** 2 ? (xx + yy) / determinant : Infinity;
}

export function covarianceOf([xx, xy, yy]: Information): Covariance | undefined {
  const scale = squaredBound(xx, xy, yy) / (xx + yy);
  return Number.isFinite(scale) ? [scale * yy, -scale * xy, scale * xx] : undefined;
}

/** xx, xy and yy of one anchor's information at each point in turn. Fields of several anchors add. */
export function informationField(pathsAt: PathsAt, points: readonly Point[]): Float64Array {
  const field = new Float64Array(3 * points.length);
  points.forEach((point, i) => field.set(informationOf(pathsAt(point), point), 3 * i));
  return field;
}

export function sumOfFields(fields: readonly Float64Array[], points: number): Float64Array {
  const sum = new Float64Array(3 * points);
  for (const field of fields) {
    for (let i = 0; i < sum.length; i++) sum[i] += field[i];
  }
  return sum;
}
