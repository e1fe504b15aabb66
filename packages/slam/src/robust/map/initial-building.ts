import { distance } from '@mint-uwb/geometry';
import type { Covariance, MappedWall, Point, Wall } from '@mint-uwb/geometry';
import { heightAboveAgent } from '../../input/check-setup';
import type { TrackerSetup } from '../../tracker';
import type { RobustSettings } from '../options';
import { Building } from './building';
import { facadesOf } from './facades';
import { Parameter } from './parameter';
import { Radio } from './radio';
import { Surface } from './surface';

/** In radians. Even a short wall is drawn with the right direction to about this. */
const LARGEST_ANGLE_SIGMA = 0.03;
/** The share of a planned wall's variance that its whole side of the room has in common. */
const FACADE_SHARE = 0.6;
/** A saved map lacks the correlations between its features, so each one's sigma is widened by this. */
const SAVED_MARGIN = 1.3;
/** In metres. A saved wall whose ends are this near those of a planned wall is that wall. */
const SAME_WALL = 0.3;
/** In nepers: a saved feature was confirmed once, and starts well on the way. */
const SAVED_EVIDENCE = 60;

function savedPlace(
  position: Point,
  [xx, , yy]: Covariance,
  adjustable: boolean,
): [Parameter, Parameter] {
  const parameter = (mean: number, variance: number): Parameter =>
    new Parameter(mean, SAVED_MARGIN * Math.sqrt(variance), adjustable);
  return [parameter(position[0], xx), parameter(position[1], yy)];
}

function savedSurface(id: string, wall: MappedWall, adjustable: boolean): Surface {
  const offsetSigma = SAVED_MARGIN * wall.offsetSigma;
  const surface = new Surface(id, wall.origin, wall, {
    offsetSigma,
    angleSigma: SAVED_MARGIN * wall.angleSigma,
    adjustable,
  });
  const half = distance(wall.from, wall.to) / 2;
  surface.seen?.assume(-half, half);
  return surface;
}

const mismatch = (a: Wall, b: Wall): number =>
  Math.max(distance(a.from, b.from), distance(a.to, b.to));

/** The map that a run starts with: the set-up's plan and anchors, bettered by a saved map if there is one. */
export function initialBuilding(setup: TrackerSetup, settings: RobustSettings): Building {
  const { initialMap, wallSigma, anchorSigma } = settings;
  const adjustable = settings.map !== 'fixed';
  const radios = setup.anchors.map((anchor) => {
    const radio = new Radio(anchor.id, heightAboveAgent(anchor, setup) ** 2);
    const saved = initialMap?.anchors.find(({ id }) => id === anchor.id);
    if (saved) {
      radio.place = savedPlace(saved.position, saved.covariance, adjustable);
      radio.origin = saved.origin;
    } else if (anchor.position) {
      const [x, y] = anchor.position;
      radio.place = [
        new Parameter(x, anchorSigma, adjustable),
        new Parameter(y, anchorSigma, adjustable),
      ];
    }
    return radio;
  });

  // Visibility is traced in the plan as drawn, whose corners are closed.
  const savedPlan = initialMap?.walls.filter(({ origin }) => origin === 'plan') ?? [];
  const walls = setup.floorPlan?.walls.length ? setup.floorPlan.walls : savedPlan;
  const facades = facadesOf(walls, wallSigma * Math.sqrt(FACADE_SHARE), adjustable);
  const planned = walls.map((wall, i) => {
    const id = `wall${i + 1}`;
    const isIt = (other?: Wall): boolean =>
      other !== undefined && mismatch(wall, other) < SAME_WALL;
    const saved = isIt(savedPlan[i])
      ? savedPlan[i]
      : savedPlan.filter(isIt).sort((a, b) => mismatch(wall, a) - mismatch(wall, b))[0];
    if (saved) return savedSurface(id, saved, adjustable);
    const angleSigma = Math.min(
      LARGEST_ANGLE_SIGMA,
      wallSigma / (distance(wall.from, wall.to) || 1),
    );
    return new Surface(id, 'plan', wall, {
      offsetSigma: wallSigma * Math.sqrt(1 - FACADE_SHARE),
      angleSigma,
      adjustable,
      facade: facades[i],
    });
  });

  const building = new Building(radios, walls, planned, settings.maxOrder);
  for (const wall of initialMap?.walls ?? []) {
    if (wall.origin === 'plan') continue;
    const isOnLine = (surface: Surface): boolean =>
      [wall.from, wall.to].every(([x, y]) => Math.abs(surface.across(x, y)) < 0.005);
    const line = building.discovered.find(isOnLine);
    if (line) {
      const [a, b] = [line.along(...wall.from), line.along(...wall.to)];
      line.seen!.assume(Math.min(a, b), Math.max(a, b));
    } else building.discovered.push(savedSurface(building.newName('found'), wall, adjustable));
  }
  for (const { anchor, position, covariance, origin, walls: chain } of initialMap?.virtualAnchors ??
    []) {
    const radio = radios.find(({ id }) => id === anchor);
    if (!radio?.place || origin === 'plan' || chain?.length) continue;
    building
      .addFree(radio, savedPlace(position, covariance, adjustable))
      .hearing.addEvidence(SAVED_EVIDENCE);
  }
  return building;
}
