import type { FloorPlan, Material, Point, Wall } from './floor-plan';
import { distance } from './points';
import type { Ray } from './visibility/visibility';

/** Typical relative permittivities at a few gigahertz. Metal reflects all, and an absorber nothing. */
const PERMITTIVITY: Record<Exclude<Material, 'metal' | 'absorber'>, number> = {
  concrete: 5.3,
  brick: 3.9,
  plasterboard: 2.8,
  glass: 6.3,
  wood: 2,
  door: 2.5,
};

/** A wall of unknown material is taken for one in the middle of the range. */
const USUAL_MATERIAL = 'brick';

/**
 * The share of its amplitude that a ray keeps through its reflections, from 0 to 1, without the
 * loss over distance. Each wall's material counts, the angle, and the length of a short piece.
 * The wavelength is in metres.
 */
export function reflectionGain(
  plan: FloorPlan,
  { points, walls }: Ray,
  wavelength: number,
): number {
  let length = 0;
  for (let i = 1; i < points.length; i++) length += distance(points[i - 1], points[i]);

  let gain = 1;
  let before = 0;
  for (let i = 0; i < walls.length; i++) {
    const wall = plan.walls[walls[i]];
    before += distance(points[i], points[i + 1]);
    const cosine = incidenceCosine(wall, points[i], points[i + 1]);
    // Physical optics: a piece narrower than the first Fresnel zone reflects in proportion to its width.
    const zone = Math.sqrt((wavelength * before * Math.max(0, length - before)) / length);
    const width = distance(wall.from, wall.to) * cosine;
    gain *= fresnel(wall.material ?? USUAL_MATERIAL, cosine) * (width < zone ? width / zone : 1);
  }
  return gain;
}

/** The magnitude of Fresnel's coefficient for upright antennas, whose field lies in the wall's plane. */
function fresnel(material: Material, cosine: number): number {
  if (material === 'metal') return 1;
  if (material === 'absorber') return 0;
  const root = Math.sqrt(PERMITTIVITY[material] - 1 + cosine * cosine);
  return (root - cosine) / (root + cosine);
}

/** The cosine of the angle between a leg and the wall's normal. A leg of no length counts as head-on. */
function incidenceCosine({ from, to }: Wall, a: Point, b: Point): number {
  const cross = (to[0] - from[0]) * (b[1] - a[1]) - (to[1] - from[1]) * (b[0] - a[0]);
  const lengths = distance(from, to) * distance(a, b);
  return lengths > 0 ? Math.abs(cross) / lengths : 1;
}
