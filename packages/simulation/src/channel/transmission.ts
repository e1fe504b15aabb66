import {
  createWallIndex,
  distance,
  type FloorPlan,
  type Material,
  mirror,
  type Point,
  type Ray,
  type Wall,
} from '@mint-uwb/geometry';
import { SimulationError } from '../simulation-error';

interface Sheet {
  /** In metres. */
  readonly thickness: number;
  /** Relative, and the same as for its reflections. */
  readonly permittivity: number;
  readonly lossTangent: number;
}

/** What one drawn line of each light material stands for, with typical values at a few gigahertz. */
const SHEETS: Partial<Record<Material, Sheet>> = {
  plasterboard: { thickness: 0.0125, permittivity: 2.8, lossTangent: 0.05 },
  glass: { thickness: 0.008, permittivity: 6.3, lossTangent: 0.02 },
  wood: { thickness: 0.02, permittivity: 2, lossTangent: 0.05 },
  door: { thickness: 0.04, permittivity: 2.5, lossTangent: 0.05 },
};

/** Each is tried in every frame. An office floor of 500 walls has some 30,000 of order 2. */
const MAX_IMAGES = 500_000;
/** Of a leg's length. Crossings this close are one, at the joint of two pieces. */
const SAME_CROSSING = 1e-9;
/** In metres. An anchor this near a wall's line hangs on it, and has no image in it. */
const ON_THE_WALL = 1e-9;

/** A ray that passes at least one light wall. */
export interface TransmittedRay extends Ray {
  /** The image of the anchor that it comes from. */
  readonly source: Point;
  /** The share of its amplitude that the walls let through. */
  readonly gain: number;
  /** What they add to its range, in metres. */
  readonly delay: number;
}

/** An image of the anchor, whatever stands in the way. The anchor itself has no parent. */
interface Image {
  readonly position: Point;
  readonly wall: number;
  readonly parent?: Image;
}

/** Finds the direct and reflected rays that only light walls stand in the way of. */
export function createTransmission(
  { walls }: FloorPlan,
  anchor: Point,
  wavelength: number,
  maxOrder: number,
): (agent: Point) => TransmittedRay[] {
  const hasSheets = walls.some(({ material }) => material && SHEETS[material]);
  const images = hasSheets ? imagesOf(walls, anchor, maxOrder) : [];
  const index = createWallIndex(walls);

  const passage = ({ points }: Ray): Pick<TransmittedRay, 'gain' | 'delay'> | undefined => {
    let [gain, delay] = [1, 0];
    for (let leg = 1; leg < points.length; leg++) {
      const [a, b] = [points[leg - 1], points[leg]];
      let latest = -1;
      for (const { wall, fraction } of index.crossings(a, b)) {
        const { material } = walls[wall];
        const sheet = material && SHEETS[material];
        if (!sheet) return undefined;
        if (fraction - latest < SAME_CROSSING) continue;
        latest = fraction;
        const cosine =
          Math.abs(offsetFrom(walls[wall], a) - offsetFrom(walls[wall], b)) / distance(a, b);
        const passed = throughSheet(sheet, cosine, wavelength);
        gain *= passed.gain;
        delay += passed.delay;
      }
    }
    return delay > 0 ? { gain, delay } : undefined;
  };

  return (agent) => {
    const rays: TransmittedRay[] = [];
    for (const image of images) {
      const ray = followBack(image, agent, walls);
      const passed = ray && passage(ray);
      if (passed) rays.push({ ...ray, ...passed, source: image.position });
    }
    return rays;
  };
}

/**
 * The first pass through a slab, with q = √(ε − sin²θ) and Fresnel's r = (q − cos θ) / (q + cos θ):
 * its two faces let 1 − r² through, it absorbs by exp(−π d ε tan δ / (λ q)), and it adds d (q − cos θ).
 */
function throughSheet(
  sheet: Sheet,
  cosine: number,
  wavelength: number,
): Pick<TransmittedRay, 'gain' | 'delay'> {
  const { thickness, permittivity, lossTangent } = sheet;
  const q = Math.sqrt(permittivity - 1 + cosine * cosine);
  const r = (q - cosine) / (q + cosine);
  const absorption = (Math.PI * thickness * permittivity * lossTangent) / (wavelength * q);
  return { gain: (1 - r * r) * Math.exp(-absorption), delay: thickness * (q - cosine) };
}

function imagesOf(walls: readonly Wall[], anchor: Point, maxOrder: number): Image[] {
  const images: Image[] = [{ position: anchor, wall: -1 }];
  for (let order = 1, first = 0; order <= maxOrder; order++) {
    const parents = images.slice(first);
    first = images.length;
    for (const parent of parents) {
      walls.forEach((wall, index) => {
        const reflects =
          wall.material !== 'absorber' && Math.abs(offsetFrom(wall, parent.position)) > ON_THE_WALL;
        if (!reflects || index === parent.wall) return;
        if (parent.parent && !mayLight(parent.position, walls[parent.wall], wall)) return;
        images.push({ position: mirror(parent.position, wall), wall: index, parent });
      });
      if (images.length > MAX_IMAGES) {
        throw new SimulationError(
          `With wallTransmission, this plan has more than ${MAX_IMAGES} images of order ${order}. Lower maxOrder.`,
        );
      }
    }
  }
  return images;
}

/** False if all of `wall` is behind the mirror, or to one side of the beam that leaves it. */
function mayLight(source: Point, mirrorWall: Wall, wall: Wall): boolean {
  const { from, to } = mirrorWall;
  const borders: [Wall, Point, number][] = [
    [mirrorWall, source, -1],
    [{ from: source, to: from }, to, 1],
    [{ from: source, to }, from, 1],
  ];
  return borders.every(([border, witness, sign]) => {
    const inside = sign * offsetFrom(border, witness);
    return inside * offsetFrom(border, wall.from) > 0 || inside * offsetFrom(border, wall.to) > 0;
  });
}

/** The ray from the agent to an image, if each of its reflection points lies on its wall. */
function followBack(image: Image, agent: Point, walls: readonly Wall[]): Ray | undefined {
  const ray: Ray = { points: [agent], walls: [] };
  let [point, current] = [agent, image];
  for (; current.parent; current = current.parent) {
    const { from, to } = walls[current.wall];
    const [dx, dy] = [current.position[0] - point[0], current.position[1] - point[1]];
    const [wx, wy] = [to[0] - from[0], to[1] - from[1]];
    const [fx, fy] = [from[0] - point[0], from[1] - point[1]];
    const share = (fx * wy - fy * wx) / (dx * wy - dy * wx);
    const along = (fx * dy - fy * dx) / (dx * wy - dy * wx);
    if (!(share > 0 && share < 1 && along >= 0 && along < 1)) return undefined;
    point = [from[0] + along * wx, from[1] + along * wy];
    ray.points.push(point);
    ray.walls.push(current.wall);
  }
  ray.points.push(current.position);
  return ray;
}

/** How far a point is to the left of a wall's line. */
function offsetFrom({ from, to }: Wall, [x, y]: Point): number {
  return (
    ((to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0])) / distance(from, to)
  );
}
