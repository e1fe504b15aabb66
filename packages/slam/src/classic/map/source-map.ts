import { distance, groupCollinear } from '@mint-uwb/geometry';
import type {
  FeatureMap,
  MappedAnchor,
  MappedVirtualAnchor,
  MappedWall,
  Wall,
} from '@mint-uwb/geometry';
import type { TrackerSetup } from '../../tracker';
import type { Settings } from '../options';
import { AnchorImages } from './anchor-images';
import { reliabilityOf } from './source';
import type { Source } from './source';

/** The map of `classic`: points that each move on their own. The walls only say where they are visible. */
export class SourceMap {
  /** Those of the initial map, if it has any, and otherwise the plan's. */
  readonly walls: readonly Wall[];
  private readonly anchors: ReadonlyMap<string, AnchorImages>;

  constructor(
    setup: TrackerSetup,
    private readonly settings: Settings,
    private readonly initialMap?: FeatureMap,
  ) {
    const walls = initialMap?.walls.length ? initialMap.walls : (setup.floorPlan?.walls ?? []);
    this.walls = walls;
    this.anchors = new Map(
      setup.anchors.map((a) => [a.id, new AnchorImages(a, setup, walls, settings, initialMap)]),
    );
  }

  /** The id must be one of the set-up's. */
  imagesOf(anchor: string): AnchorImages {
    return this.anchors.get(anchor)!;
  }

  toFeatureMap(): FeatureMap {
    const anchors = [...this.anchors.values()];
    // An image in a wall that an earlier run discovered is listed only once it has been heard.
    const isListed = (source: Source): boolean =>
      source.origin === 'plan' || !source.walls || reliabilityOf(source) > 0;
    return {
      anchors: anchors.map((images) => this.describeAnchor(images)),
      virtualAnchors: anchors.flatMap(({ id, mirrored, free }) =>
        [...mirrored.slice(1), ...free].filter(isListed).map((source) => describeImage(id, source)),
      ),
      walls: this.initialMap?.walls.length ? this.initialMap.walls : this.describeWalls(anchors),
    };
  }

  private describeAnchor({ id, direct }: AnchorImages): MappedAnchor {
    const earlier = this.initialMap?.anchors.find((anchor) => anchor.id === id);
    const { position, covariance, origin } = direct;
    return { ...earlier, id, position, covariance, origin };
  }

  /** A wall is as reliable as the single reflections from its line. */
  private describeWalls(anchors: readonly AnchorImages[]): MappedWall[] {
    const counts = this.walls.map(() => ({ heard: 0, expected: 0 }));
    for (const line of groupCollinear(this.walls)) {
      for (const piece of line) counts[piece] = counts[line[0]];
    }
    for (const { walls, heardFrames, expectedFrames } of anchors.flatMap((a) => a.mirrored)) {
      if (walls?.length !== 1) continue;
      counts[walls[0]].heard += heardFrames;
      counts[walls[0]].expected += expectedFrames;
    }
    // A wall that moves shifts its images twice as far.
    const offsetSigma = this.settings.mapSigma / 2;
    return this.walls.map(({ from, to, material }, i) => ({
      from,
      to,
      ...(material && { material }),
      origin: 'plan',
      offsetSigma,
      angleSigma: Math.atan2(offsetSigma, distance(from, to)),
      reliability: counts[i].heard / (counts[i].expected || 1),
    }));
  }
}

function describeImage(anchor: string, source: Source): MappedVirtualAnchor {
  const { position, covariance, origin, walls, sinr } = source;
  return {
    anchor,
    position,
    covariance,
    origin,
    reliability: reliabilityOf(source),
    ...(walls && { walls }),
    ...(sinr !== undefined && { sinr }),
  };
}
