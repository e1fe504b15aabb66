import { createWallIndex, distanceToWall, type Point } from '@mint-uwb/geometry';
import { type BoundSetup, createPathModel } from './anchor-information';
import { type BoundMapOptions, DEFAULT_TARGET } from './bound-map';
import { isAtDoorway } from './doorways';
import { FisherInformation } from './fisher-information';
import { floorArea } from './floor-area';

export interface PlacementOptions extends Omit<BoundMapOptions, 'cells'> {
  /** The new anchors' height above the floor, in metres. By default they are level with the agent. */
  readonly height?: number;
  /** The least distance from a wall, in metres. The default is 0.2. */
  readonly clearance?: number;
  /** Told the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

const MAX_ANCHORS = 64;
/** The cells from which samples and sites are drawn. */
const AREA_CELLS = 6000;
/** The points at which coverage is judged, and the sites tried: so many, and more for each anchor. */
const SAMPLES = { base: 500, each: 50 };
const SITES = { base: 90, each: 10 };
/** Exchanges settle in two or three rounds. */
const MAX_EXCHANGE_ROUNDS = 8;
/** The steps of the final search, as shares of the distance between sites. */
const POLISH_STEPS = [0.5, 0.25, 0.125];
const POLISH_DIRECTIONS: readonly Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

interface Site {
  readonly position: Point;
  readonly field: Float64Array;
}

/**
 * Places for `count` further anchors that, with the set-up's own, cover most of the floor. It picks
 * greedily among sites all over the floor, exchanges each pick while that helps, and then moves each
 * in small steps. It keeps out of doorways, unless there is no other floor. The result is a good placement, not a proven best, and always the same.
 */
export function suggestAnchors(
  setup: BoundSetup,
  count: number,
  options: PlacementOptions = {},
): Point[] {
  if (!Number.isInteger(count) || count < 0 || count > MAX_ANCHORS) {
    throw new RangeError(`From 0 to ${MAX_ANCHORS} anchors can be suggested, not ${count}.`);
  }
  if (count === 0) return [];
  const {
    target = DEFAULT_TARGET,
    height = setup.agentHeight,
    clearance = 0.2,
    onProgress,
  } = options;
  const walls = setup.floorPlan?.walls ?? [];
  const { grid, centres } = floorArea(setup, { bounds: options.bounds, cells: AREA_CELLS });
  const isClear = (point: Point): boolean =>
    walls.every((wall) => distanceToWall(point, wall) >= clearance);
  const isFree = (point: Point): boolean => isClear(point) && !isAtDoorway(point, walls);
  const samples = fairSample(centres, SAMPLES.base + SAMPLES.each * count);
  const siteCount = SITES.base + SITES.each * count;
  const preferred = spreadOver(centres, siteCount, isFree);
  const positions = preferred.length >= count ? preferred : spreadOver(centres, siteCount, isClear);
  if (positions.length < count) {
    throw new RangeError(
      `The plan has too little floor ${clearance} m from its walls for ${count} anchors.`,
    );
  }

  const place = createPathModel(setup, options);
  const information = new FisherInformation(options);
  const shortfall = createShortfall(information, samples.length, target);
  const work = positions.length + count * POLISH_STEPS.length * POLISH_DIRECTIONS.length;
  let done = 0;
  const siteAt = (position: Point): Site => {
    onProgress?.(done++ / work);
    return { position, field: information.field(place(position, height), samples) };
  };
  const fixed = setup.anchors.flatMap((anchor) =>
    anchor.position ? [information.field(place(anchor.position, anchor.height), samples)] : [],
  );

  const chosen: Site[] = [];
  /** Puts the best of some sites in a slot, and tells whether that changed it. */
  const fill = (slot: number, offers: readonly Site[]): boolean => {
    const others = chosen.filter((_, index) => index !== slot);
    const rest = information.sum([...fixed, ...others.map(({ field }) => field)], samples.length);
    const before = chosen.at(slot);
    let least = before ? shortfall(rest, before.field) : Infinity;
    for (const site of offers) {
      const loss = others.includes(site) ? Infinity : shortfall(rest, site.field);
      if (loss < least) [chosen[slot], least] = [site, loss];
    }
    return chosen[slot] !== before;
  };

  const sites = positions.map(siteAt);
  const slots = [...Array(count).keys()];
  for (let round = 0; round <= MAX_EXCHANGE_ROUNDS; round++) {
    if (!slots.map((slot) => fill(slot, sites)).includes(true)) break;
  }

  const wallIndex = createWallIndex(walls);
  const spacing = grid.cellSize * Math.sqrt(centres.length / sites.length);
  const isOnGrid = ([x, y]: Point): boolean =>
    x >= grid.origin[0] &&
    y >= grid.origin[1] &&
    x <= grid.origin[0] + grid.columns * grid.cellSize &&
    y <= grid.origin[1] + grid.rows * grid.cellSize;
  for (const step of POLISH_STEPS.map((share) => share * spacing)) {
    for (const slot of slots) {
      const from = chosen[slot].position;
      const near = POLISH_DIRECTIONS.map(([x, y]): Point => [
        from[0] + step * x,
        from[1] + step * y,
      ]);
      const allowed = near.filter(
        (to) => isOnGrid(to) && isFree(to) && !wallIndex.blocks(from, to),
      );
      fill(slot, allowed.map(siteAt));
    }
  }
  onProgress?.(1);
  return chosen.map(({ position }) => position);
}

/**
 * A smooth count of the samples that miss the target: each adds b⁸ / (b⁸ + target⁸). A plain count
 * would not tell placements apart once they cover everything, or nothing.
 */
function createShortfall(
  information: FisherInformation,
  samples: number,
  target: number,
): (rest: Float64Array, added: Float64Array) => number {
  const both = new Float64Array(information.stride * samples);
  return (rest, added) => {
    for (let i = 0; i < both.length; i++) both[i] = rest[i] + added[i];
    let sum = 0;
    for (let sample = 0; sample < samples; sample++) {
      const margin = (target * target) / information.squaredBound(both, sample);
      sum += 1 / (1 + margin * margin * margin * margin);
    }
    return sum;
  };
}

/** One point from each of `count` equal runs, so that every part of the floor weighs the same. */
function fairSample(points: readonly Point[], count: number): readonly Point[] {
  if (points.length <= count) return points;
  return Array.from({ length: count }, (_, run) => {
    const within = (run * GOLDEN_RATIO) % 1;
    return points[Math.floor(((run + within) * points.length) / count)];
  });
}

/**
 * Up to `count` of the points that pass a test, each as far as can be from those before it. Unlike
 * a coarser grid, they reach into corners and small rooms.
 */
function spreadOver(
  points: readonly Point[],
  count: number,
  passes: (point: Point) => boolean,
): Point[] {
  const gaps = new Float64Array(points.length).fill(Infinity);
  const picked: Point[] = [];
  // Starting off centre keeps the picks from lining up with a room's axes of symmetry.
  let next = Math.floor(points.length / GOLDEN_RATIO);
  while (picked.length < count && gaps[next] > 0) {
    const [x, y] = points[next];
    gaps[next] = 0;
    const isPicked = passes(points[next]);
    if (isPicked) picked.push(points[next]);
    for (let i = 0; i < points.length; i++) {
      if (isPicked) gaps[i] = Math.min(gaps[i], (points[i][0] - x) ** 2 + (points[i][1] - y) ** 2);
      if (gaps[i] > gaps[next]) next = i;
    }
  }
  return picked;
}
