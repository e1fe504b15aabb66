import { createVisibility, createWallIndex, distance } from '@mint-uwb/geometry';
import type { Point, Visibility, Wall, WallIndex } from '@mint-uwb/geometry';
import type { Parameter } from './parameter';
import type { Radio } from './radio';
import { Source } from './source';
import type { Surface } from './surface';
import { passesThrough, unfold } from './unfold';

/** In metres. A shorter wall is a few wavelengths wide: it scatters, and its image is no use. */
const SHORTEST_REFLECTOR = 0.18;
/** How far past its seen ends a discovered wall is listened for, in metres, alone and in a chain. */
const REACH_ALONE = 2.5;
const REACH_IN_CHAIN = 1;
/** In metres. The ends of a discovered wall are this vague, and block nothing. */
const VAGUE_END = 0.25;
/** In metres. A leg stops this short of its wall, which may have moved behind its planned line. */
const CLEARANCE = 0.12;

/** A source that may be heard at some position. */
export interface Sighting {
  readonly source: Source;
  /** Whether a wall may be in the way, or the reflecting one may not reach that far. */
  readonly doubtful: boolean;
  /** For a direct path, the planned walls that it goes through. */
  readonly wallsCrossed: number;
}

interface Reception {
  readonly direct: Source;
  readonly free: Source[];
  /** Traced when first needed: direct ranges never ask for it. */
  view?: { readonly visibility: Visibility; readonly facing: Surface[] };
}

/** The map: anchors, planned and discovered walls and free VAs, and what can be heard where. */
export class Building {
  readonly discovered: Surface[] = [];
  readonly obstacles: WallIndex;
  private readonly receptions = new Map<Radio, Reception>();
  private named = 0;

  /** `planned` has a surface for each of `walls`. */
  constructor(
    readonly radios: readonly Radio[],
    readonly walls: readonly Wall[],
    readonly planned: readonly Surface[],
    readonly maxOrder: number,
  ) {
    this.obstacles = createWallIndex(walls);
    for (const radio of radios) if (radio.place) this.placeRadio(radio, radio.place);
  }

  placeRadio(radio: Radio, place: readonly [Parameter, Parameter]): Source {
    radio.place = place;
    const direct = new Source(radio.id, radio, place);
    this.receptions.set(radio, { direct, free: [] });
    return direct;
  }

  /** Only for an anchor that has a place. */
  direct(radio: Radio): Source {
    return this.receptions.get(radio)!.direct;
  }

  /** The image of a placed anchor in a chain of walls. */
  chain(radio: Radio, surfaces: readonly Surface[]): Source {
    let source = this.direct(radio);
    for (const surface of surfaces) source = source.image(surface);
    return source.locate();
  }

  free(radio: Radio): readonly Source[] {
    return this.receptions.get(radio)?.free ?? [];
  }

  /** Every source that was ever expected. */
  sources(radio: Radio): Source[] {
    return radio.place ? [...this.direct(radio).family(), ...this.free(radio)] : [];
  }

  /** The walls that may reflect a placed anchor first: the planned ones that it sees, and all discovered. */
  reflectors(radio: Radio): Surface[] {
    return [...this.viewOf(radio).facing, ...this.discovered];
  }

  /** A name that no feature has had. */
  newName(prefix: string): string {
    return `${prefix}${++this.named}`;
  }

  addFree(radio: Radio, place: readonly [Parameter, Parameter]): Source {
    const source = new Source(`${radio.id}/${this.newName('free')}`, radio, place);
    this.receptions.get(radio)!.free.push(source);
    return source;
  }

  removeFree(source: Source): void {
    const { free } = this.receptions.get(source.radio)!;
    free.splice(free.indexOf(source), 1);
    source.retired = true;
  }

  removeWall(surface: Surface): void {
    this.discovered.splice(this.discovered.indexOf(surface), 1);
    for (const { direct } of this.receptions.values()) direct.forget(surface);
  }

  /** The sources of an anchor at a position, each located. The direct path comes first. */
  sightings(radio: Radio, agent: Point, directOnly: boolean): Sighting[] {
    const reception = this.receptions.get(radio);
    if (!reception) return [];
    const direct = reception.direct.locate();
    const wallsCrossed = this.obstacles.crossings(agent, direct.position).length;
    const doubtful = wallsCrossed > 0 || this.isShadowed([agent, direct.position]);
    const sightings = [{ source: direct, doubtful, wallsCrossed }];
    if (directOnly) return sightings;

    const { visibility } = this.viewOf(radio);
    for (const index of visibility.visibleAt(agent)) {
      const ray = index > 0 && visibility.trace(index, agent);
      if (!ray) continue;
      let source = direct;
      for (let i = ray.walls.length - 1; i >= 0; i--)
        source = source.image(this.planned[ray.walls[i]]);
      sightings.push({
        source: source.locate(),
        doubtful: this.isShadowed(ray.points),
        wallsCrossed: 0,
      });
    }
    if (this.discovered.length > 0) this.sightDiscovered(radio, agent, sightings);
    for (const source of reception.free)
      sightings.push({ source: source.locate(), doubtful: false, wallsCrossed: 0 });
    return sightings;
  }

  /** Whether a planned wall stands in a path's way. */
  isBlocked(points: readonly Point[]): boolean {
    for (let i = 1; i < points.length; i++) {
      const a = points[i - 1];
      const b = points[i];
      const cut = Math.min(0.5, CLEARANCE / distance(a, b));
      const dx = cut * (b[0] - a[0]);
      const dy = cut * (b[1] - a[1]);
      if (this.obstacles.blocks([a[0] + dx, a[1] + dy], [b[0] - dx, b[1] - dy])) return true;
    }
    return false;
  }

  private isShadowed(points: readonly Point[], except: readonly Surface[] = []): boolean {
    for (const surface of this.discovered) {
      if (!except.includes(surface) && passesThrough(points, surface, VAGUE_END)) return true;
    }
    return false;
  }

  /** Paths of up to two reflections that need a discovered wall. These are few, so all are tried. */
  private sightDiscovered(radio: Radio, agent: Point, sightings: Sighting[]): void {
    const anchor = radio.position;
    const tryChain = (surfaces: Surface[], reach: number): void => {
      const path = unfold(anchor, surfaces, agent);
      if (!path) return;
      let doubtful = false;
      for (let i = 0; i < surfaces.length; i++) {
        const beyond = surfaces[i].beyond(path.places[i]);
        if (beyond > (surfaces[i].seen ? reach : 0)) return;
        doubtful ||= beyond > VAGUE_END;
      }
      const shadowed = this.isShadowed(path.points, surfaces);
      if ((shadowed && surfaces.length > 1) || this.isBlocked(path.points)) return;
      sightings.push({
        source: this.chain(radio, surfaces),
        doubtful: doubtful || shadowed,
        wallsCrossed: 0,
      });
    };
    if (this.maxOrder > 0) for (const surface of this.discovered) tryChain([surface], REACH_ALONE);
    if (this.maxOrder < 2) return;
    const reflectors = this.reflectors(radio);
    for (const first of reflectors) {
      const image = first.mirror(anchor);
      for (const second of first.seen ? reflectors : this.discovered) {
        const place = second === first ? undefined : second.crossing(agent, second.mirror(image));
        if (place !== undefined && second.beyond(place) <= (second.seen ? REACH_IN_CHAIN : 0)) {
          tryChain([first, second], REACH_IN_CHAIN);
        }
      }
    }
  }

  private viewOf(radio: Radio): NonNullable<Reception['view']> {
    const reception = this.receptions.get(radio)!;
    if (!reception.view) {
      const walls = this.walls.map((wall): Wall =>
        distance(wall.from, wall.to) < SHORTEST_REFLECTOR
          ? { ...wall, material: 'absorber' }
          : wall,
      );
      const visibility = createVisibility({ walls }, radio.position, { maxOrder: this.maxOrder });
      const facing = visibility.virtualAnchors
        .filter(({ order }) => order === 1)
        .map(({ wall }) => this.planned[wall!]);
      reception.view = { visibility, facing };
    }
    return reception.view;
  }
}
