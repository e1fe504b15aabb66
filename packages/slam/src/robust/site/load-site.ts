import { NoiseLevel, Parameter } from '@mint-uwb/estimation';
import { distance } from '@mint-uwb/geometry';
import type {
  FeatureMap,
  MappedAnchor,
  MappedVirtualAnchor,
  MappedWall,
  SharedErrors,
  Wall,
} from '@mint-uwb/geometry';
import type { TrackerSetup } from '../../tracker';
import type { RobustSettings } from '../options';
import { MAPS, RANGING, WALLS } from '../tuning';
import { normalAngle, Reflector } from './reflector';
import { sharedWallOffsets } from './shared-wall-offsets';
import { Site } from './site';
import type { Place, SiteAnchor } from './site-anchor';

/** Makes the parameters of a saved map, joined by the errors that it says they share. */
class SavedMap {
  private readonly errors: Parameter[] = [];
  /** In metres. A map that names no shared errors is taken to be shifted as much as its surest anchor. */
  private readonly shift: number;

  constructor(
    private readonly map: FeatureMap,
    private readonly isHeld: boolean,
  ) {
    const variances = map.anchors.map(({ covariance: [xx, , yy], shared }) =>
      shared ? 0 : (xx + yy) / 2,
    );
    this.shift = variances.length > 0 ? Math.sqrt(Math.min(...variances)) : 0;
  }

  /**
   * An offset, or the scale s. Walks in one room meet the same errors of place, which would add up over
   * a chain of maps. So the scale's prior pulls once more, x -= cov(x, s) s / var, unless s is far beyond it.
   */
  calibration(name: string, value: number, sigma: number, slopes: SharedErrors): Parameter {
    const { error = 0, sigma: spread = 0, shared = [] } = this.map.rangeScale ?? {};
    const covariance =
      slopes === shared
        ? spread ** 2
        : shared.reduce((sum, slope, k) => sum + slope * (slopes[k] ?? 0), 0);
    const pull = (covariance * error) / (spread ** 2 + RANGING.scaleSigma ** 2 + error ** 2);
    return this.parameter(name, value - pull, sigma ** 2, slopes);
  }

  place({
    position: [x, y],
    covariance: [xx, , yy],
    shared,
  }: MappedAnchor | MappedVirtualAnchor): Place {
    return [
      this.parameter('x', x, xx, shared?.x, [1, 0]),
      this.parameter('y', y, yy, shared?.y, [0, 1]),
    ];
  }

  wall(id: string, wall: MappedWall): Reflector {
    const normal = [Math.cos(normalAngle(wall)), Math.sin(normalAngle(wall))];
    const offset = this.parameter(
      'wall offset',
      0,
      wall.offsetSigma ** 2,
      wall.shared?.offset,
      normal,
    );
    const tilt = this.parameter('wall tilt', 0, wall.angleSigma ** 2, wall.shared?.angle, []);
    return new Reflector(id, wall.origin, wall, offset, tilt);
  }

  /** `variance` is the whole, of which `slopes` say what is shared. Only geometry has slopes by the map's shift. */
  private parameter(
    name: string,
    mean: number,
    variance: number,
    slopes: SharedErrors = [],
    byShift?: SharedErrors,
  ): Parameter {
    const { isHeld, shift, errors } = this;
    const own = slopes.reduce((rest, slope) => rest - slope * slope, variance);
    const shared = (shift > 0 ? (byShift ?? []).map((slope) => slope * shift) : slopes).map(
      (slope, k) =>
        [(errors[k] ??= new Parameter('shared error', 0, 1, { isHeld })), slope] as const,
    );
    const sigma = Math.sqrt(Math.max(own, MAPS.leastOwnShare * variance));
    return new Parameter(name, mean, sigma, { shared, isHeld: isHeld && byShift !== undefined });
  }
}

const mismatch = (a: Wall, b: Wall): number =>
  Math.max(distance(a.from, b.from), distance(a.to, b.to));

/** The site that a run starts with: the set-up's plan and anchors, bettered by a saved map if there is one. */
export function loadSite(setup: TrackerSetup, settings: RobustSettings): Site {
  const {
    initialMap: map = { anchors: [], virtualAnchors: [], walls: [] },
    wallSigma,
    anchorSigma,
  } = settings;
  const isHeld = settings.map === 'fixed';
  const saved = new SavedMap(map, isHeld);

  const anchors = setup.anchors.map(({ id, position, height, rangeOffset = 0 }): SiteAnchor => {
    const mapped = map.anchors.find((anchor) => anchor.id === id);
    const given = (k: number): Parameter =>
      new Parameter(`${'xy'[k]} of ${id}`, position![k], anchorSigma, { isHeld });
    if (!mapped)
      return {
        id,
        height,
        givenOffset: rangeOffset,
        origin: 'plan',
        place: position && [given(0), given(1)],
      };
    const { origin, rangeOffset: givenOffset = rangeOffset, rangeOffsetSigma = 0, shared } = mapped;
    // Without the errors that it shares, such as the scale that it was fitted with, an offset is only a start.
    const offset =
      shared?.rangeOffset &&
      saved.calibration(`offset of ${id}`, givenOffset, rangeOffsetSigma, shared.rangeOffset);
    return { id, height, givenOffset, origin, place: saved.place(mapped), offset };
  });

  // Visibility is traced in the plan as drawn, whose corners are closed.
  const savedPlan = map.walls.filter(({ origin }) => origin === 'plan');
  const walls = setup.floorPlan?.walls.length ? setup.floorPlan.walls : savedPlan;
  const sides = sharedWallOffsets(walls, wallSigma * Math.sqrt(WALLS.sharedVariance), isHeld);
  const [offsetLevel, tiltLevel] = [
    new NoiseLevel(WALLS.planLevel),
    new NoiseLevel(WALLS.planLevel),
  ];
  const planned = walls.map((wall, i) => {
    const id = `wall${i + 1}`;
    const isIt = (other?: Wall): boolean =>
      other !== undefined && mismatch(wall, other) < MAPS.sameWall;
    const mapped = isIt(savedPlan[i])
      ? savedPlan[i]
      : savedPlan.filter(isIt).sort((a, b) => mismatch(wall, a) - mismatch(wall, b))[0];
    if (mapped) return saved.wall(id, mapped);
    const offsetSigma = wallSigma * Math.sqrt(1 - WALLS.sharedVariance);
    const angleSigma = Math.min(WALLS.largestAngleSigma, wallSigma / distance(wall.from, wall.to));
    const offset = new Parameter(`offset of ${id}`, 0, offsetSigma, {
      shared: [sides[i]],
      level: offsetLevel,
      isHeld,
    });
    return new Reflector(
      id,
      'plan',
      wall,
      offset,
      new Parameter(`tilt of ${id}`, 0, angleSigma, { level: tiltLevel, isHeld }),
    );
  });

  const site = new Site(anchors, walls, planned, settings.maxOrder);
  const { rangeScale } = map;
  if (rangeScale)
    site.scale = saved.calibration(
      'range scale',
      rangeScale.error,
      rangeScale.sigma,
      rangeScale.shared,
    );
  for (const piece of map.walls.filter(({ origin }) => origin !== 'plan')) {
    const ends = [piece.from, piece.to];
    let wall = site.discovered.find((line) =>
      ends.every((end) => Math.abs(line.across(...end)) < MAPS.sameLine),
    );
    if (!wall) site.discovered.push((wall = saved.wall(site.newName('found'), piece)));
    const places = ends.map((end) => wall.along(...end));
    wall.extent!.assume(Math.min(...places), Math.max(...places));
  }
  for (const image of map.virtualAnchors) {
    const anchor = anchors.find(({ id }) => id === image.anchor);
    if (!anchor?.place || image.origin === 'plan' || image.walls?.length) continue;
    site.addFree(anchor, saved.place(image)).statistics.addEvidence(MAPS.savedEvidence);
  }
  return site;
}
