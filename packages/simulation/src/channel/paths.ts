import {
  createVisibility,
  createWallIndex,
  distance,
  distanceToWall,
  type FloorPlan,
  type Point,
  type Ray,
  reflectionGain,
} from '@mint-uwb/geometry';
import { SimulationError } from '../simulation-error';
import type { PlacedAnchor } from './building';
import { amplitudeOf, type ChannelOptions } from './settings';
import { createTransmission } from './transmission';

/** One deterministic component of the channel. It adds amplitude * exp(-j 2 pi f range / c) to H(f). */
export interface ChannelPath {
  /** `specular` is the direct path or a reflection off walls; `floor` and `ceiling` are its echoes. */
  readonly kind: 'specular' | 'through-wall' | 'floor' | 'ceiling' | 'scattered';
  /** In metres, with the antennas' heights. */
  readonly range: number;
  /** A direct path of one metre has 1. Each reflection turns the sign. */
  readonly amplitude: number;
  /** The number of reflections off walls. */
  readonly order: number;
  /** The way as seen from above, from the agent to the anchor. */
  readonly points: readonly Point[];
  /** The true VA of a specular path, or of one through light walls. */
  readonly source?: Point;
}

export interface PathFinder {
  /** The length of the straight line to the anchor, whatever stands in it. */
  directRange(agent: Point, height?: number): number;
  /** The shortest path comes first. */
  find(agent: Point, people: readonly Point[], height?: number): ChannelPath[];
}

/** Where floor echoes need a height and none is given, in metres. */
const USUAL_ANTENNA_HEIGHT = 1.3;
/** Nearer than this, in metres, amplitudes stop growing: the law of 1 / range holds only further out. */
const NEAR_FIELD = 0.3;
/** Floor and ceiling are of concrete. */
const SLAB_PERMITTIVITY = 5.3;
/** sqrt(cross-section / 4 pi) in metres, for the 0.3 m² of a chair or a person. */
const SCATTERING_LENGTH = 0.155;
/** A body takes this many decibels from a path through its middle, and half at `BODY_RADIUS` metres from it. */
const BODY_LOSS = 15;
const BODY_RADIUS = 0.2;
/** What a wall adds to the range through it, in metres: 15 cm at a refractive index of 2. */
const WALL_DELAY = 0.15;

export function createPathFinder(
  plan: FloorPlan,
  anchor: PlacedAnchor,
  radio: { readonly agentHeight: number | undefined; readonly wavelength: number },
  { maxOrder = 2, ceilingHeight, scatterers = [], wallLoss, wallTransmission }: ChannelOptions,
): PathFinder {
  const visibility = createVisibility(plan, anchor.position, { maxOrder });
  const walls = createWallIndex(plan.walls);
  const transmitted = wallTransmission
    ? createTransmission(plan, anchor.position, radio.wavelength, maxOrder)
    : () => [];
  const anchorHeight = anchor.height ?? radio.agentHeight ?? USUAL_ANTENNA_HEIGHT;
  const usualHeight = radio.agentHeight ?? anchorHeight;
  const checkHeight = (height: number): void => {
    if (!Number.isFinite(height))
      throw new SimulationError(`A height must be finite, not ${height}.`);
    if (ceilingHeight === undefined || ceilingHeight >= Math.max(anchorHeight, height)) return;
    throw new SimulationError(
      `The ceiling, at ${ceilingHeight} m, is below the antenna of anchor "${anchor.id}" or of the agent.`,
    );
  };
  checkHeight(usualHeight);
  const directRange = (agent: Point, height = usualHeight): number =>
    Math.hypot(distance(agent, anchor.position), anchorHeight - height);

  function reflections(agent: Point, height: number): ChannelPath[] {
    return visibility.visibleAt(agent).flatMap((index) => {
      const ray = visibility.trace(index, agent);
      const source = visibility.virtualAnchors[index].position;
      return ray ? withEchoes('specular', ray, source, height) : [];
    });
  }

  /** A ray's path, and its echoes off floor and ceiling. `passage` is what the walls in its way do. */
  function withEchoes(
    kind: ChannelPath['kind'],
    ray: Ray,
    source: Point,
    height: number,
    passage = { gain: 1, delay: 0 },
  ): ChannelPath[] {
    const { points } = ray;
    const order = ray.walls.length;
    const gain = (-1) ** order * reflectionGain(plan, ray, radio.wavelength) * passage.gain;
    const across = distance(points[0], source) + passage.delay;
    const range = Math.hypot(across, anchorHeight - height);
    const path = { kind, range, amplitude: gain * spread(range), order, points, source };
    if (ceilingHeight === undefined) return [path];
    const heights = anchorHeight + height;
    const drops = [
      ['floor', heights],
      ['ceiling', 2 * ceilingHeight - heights],
    ] as const;
    const echoes = drops.map(([slab, drop]) => {
      const slant = Math.hypot(across, drop);
      const amplitude = gain * slabGain(drop / (slant || 1)) * spread(slant);
      return { kind: slab, range: slant, amplitude, order, points };
    });
    return [path, ...echoes];
  }

  function throughWalls(agent: Point, height: number): ChannelPath[] {
    if (wallLoss === undefined || visibility.trace(0, agent)) return [];
    const crossed = walls.crossings(agent, anchor.position);
    if (crossed.some(({ wall }) => plan.walls[wall].material === 'metal')) return [];
    const range = directRange(agent, height) + crossed.length * WALL_DELAY;
    const amplitude = amplitudeOf(-wallLoss * crossed.length) * spread(range);
    return [{ kind: 'through-wall', range, amplitude, order: 0, points: [agent, anchor.position] }];
  }

  function scatteredBy(thing: Point, agent: Point, height: number): ChannelPath[] {
    if (walls.blocks(agent, thing) || walls.blocks(thing, anchor.position)) return [];
    const [first, second] = [distance(agent, thing), distance(thing, anchor.position)];
    const range = Math.hypot(first + second, anchorHeight - height);
    const amplitude = -SCATTERING_LENGTH * spread(first) * spread(second);
    const points = [agent, thing, anchor.position];
    return [{ kind: 'scattered', range, amplitude, order: 0, points }];
  }

  return {
    directRange,
    find(agent, people, height = usualHeight) {
      checkHeight(height);
      const passed = transmitted(agent).flatMap((ray) =>
        withEchoes('through-wall', ray, ray.source, height, ray),
      );
      const paths = [
        ...reflections(agent, height),
        ...passed,
        ...(passed.some(({ order }) => order === 0) ? [] : throughWalls(agent, height)),
        ...[...scatterers, ...people].flatMap((thing) => scatteredBy(thing, agent, height)),
      ];
      const shadowed = people.length > 0 ? paths.map((path) => inShadow(path, people)) : paths;
      return shadowed.sort((a, b) => a.range - b.range);
    },
  };
}

function spread(range: number): number {
  return 1 / Math.max(NEAR_FIELD, range);
}

/**
 * Fresnel's coefficient for a field in the plane of incidence, times the pattern of two upright
 * dipoles. The cosine is that of the ray's angle to the vertical.
 */
function slabGain(cosine: number): number {
  const sineSquared = 1 - cosine * cosine;
  const root = Math.sqrt(SLAB_PERMITTIVITY - sineSquared);
  return (sineSquared * (SLAB_PERMITTIVITY * cosine - root)) / (SLAB_PERMITTIVITY * cosine + root);
}

function inShadow(path: ChannelPath, people: readonly Point[]): ChannelPath {
  // A ceiling echo passes over people's heads.
  if (path.kind === 'ceiling') return path;
  const { points } = path;
  let loss = 0;
  for (const person of people) {
    if (path.kind === 'scattered' && person === points[1]) continue;
    for (let i = 1; i < points.length; i++) {
      const miss = distanceToWall(person, { from: points[i - 1], to: points[i] }) / BODY_RADIUS;
      loss += BODY_LOSS * 2 ** -(miss * miss);
    }
  }
  return { ...path, amplitude: path.amplitude * amplitudeOf(-loss) };
}
