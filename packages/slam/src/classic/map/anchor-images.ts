import type { PointEstimate } from '@mint-uwb/estimation';
import { createVisibility, distance, mirror } from '@mint-uwb/geometry';
import type {
  Anchor,
  FeatureMap,
  MappedVirtualAnchor,
  Point,
  VirtualAnchor,
  Visibility,
  Wall,
} from '@mint-uwb/geometry';
import { heightAboveAgent } from '../../input/check-setup';
import { TrackerError } from '../../tracker';
import type { TrackerSetup } from '../../tracker';
import type { Settings } from '../options';
import { createSource } from './source';
import type { Source } from './source';

/** In metres. Mirroring through the same walls by another route gives the same image to within this. */
const SAME_IMAGE = 1e-3;
/** An anchor is placed as well as a wall, whose error a reflection doubles: this share of a reflection's variance. */
const ANCHOR_SHARE = 1 / 4;

/** One anchor with its VAs. */
export class AnchorImages {
  readonly id: string;
  /** Above the agent, in metres. Walls are upright, so it holds for the VAs too. */
  readonly height: number;
  /** What the radio is known, or was found, to add to each range, in metres. */
  readonly rangeOffset: number;
  /** The anchor, then its images in the walls, as `visibility` numbers them. */
  readonly mirrored: readonly Source[];
  /** The VAs that no wall explains. Where they can be heard is unknown, so they are expected everywhere. */
  readonly free: Source[] = [];
  private readonly visibility: Visibility;
  private freeCount = 0;

  constructor(
    anchor: Anchor,
    setup: TrackerSetup,
    walls: readonly Wall[],
    { maxOrder, mapSigma }: Settings,
    initialMap?: FeatureMap,
  ) {
    const { id } = anchor;
    const mapped = initialMap?.anchors.find((other) => other.id === id);
    const position = mapped?.position ?? anchor.position;
    if (!position) {
      throw new TrackerError(
        `anchor "${id}" has no position; only the robust method can discover an anchor`,
      );
    }
    this.id = id;
    this.height = heightAboveAgent(anchor, setup);
    this.rangeOffset = mapped?.rangeOffset ?? anchor.rangeOffset ?? 0;
    this.visibility = createVisibility({ walls }, position, { maxOrder });

    this.mirrored = this.visibility.virtualAnchors.map((image, i) => {
      const variance = (ANCHOR_SHARE + image.order) * mapSigma ** 2;
      const planned = { position: image.position, covariance: [variance, 0, variance] as const };
      return i === 0
        ? createSource({ id, origin: mapped?.origin ?? 'plan', walls: [] }, mapped ?? planned)
        : createSource(
            { id: `${id}/${i}`, origin: originOf(image, initialMap), walls: wallsOf(image) },
            planned,
          );
    });
    for (const known of initialMap?.virtualAnchors ?? []) {
      if (known.anchor === id) this.restore(known, walls);
    }
  }

  /** The anchor itself. */
  get direct(): Source {
    return this.mirrored[0];
  }

  /** Those of `mirrored` whose paths reach a point. */
  visibleAt(point: Point): Source[] {
    return this.visibility.visibleAt(point).map((index) => this.mirrored[index]);
  }

  /** From a point by way of a source's walls to the anchor, if there is such a way. */
  trace(source: Source, point: Point): Point[] | undefined {
    const index = this.mirrored.indexOf(source);
    return index < 0 ? undefined : this.visibility.trace(index, point)?.points;
  }

  addFree(estimate: PointEstimate, origin: Source['origin'] = 'discovered'): Source {
    const source = createSource({ id: `${this.id}/free-${++this.freeCount}`, origin }, estimate);
    this.free.push(source);
    return source;
  }

  private restore(known: MappedVirtualAnchor, walls: readonly Wall[]): void {
    const source = known.walls?.length
      ? this.imageIn(known.walls.map((index) => walls[index]))
      : this.addFree(known, known.origin);
    // An image of too high an order, or one that cannot be seen, is of no use here.
    if (!source) return;
    source.position = known.position;
    source.covariance = known.covariance;
    source.earlierReliability = known.reliability;
    source.sinr = known.sinr;
  }

  private imageIn(walls: readonly Wall[]): Source | undefined {
    const images = this.visibility.virtualAnchors;
    const place = walls.reduce((point, wall) => mirror(point, wall), images[0].position);
    const index = images.findIndex(
      ({ order, position }) => order === walls.length && distance(position, place) < SAME_IMAGE,
    );
    return this.mirrored[index];
  }
}

function wallsOf({ parent, wall }: VirtualAnchor): number[] {
  return parent && wall !== undefined ? [...wallsOf(parent), wall] : [];
}

function originOf(image: VirtualAnchor, initialMap?: FeatureMap): Source['origin'] {
  const isDiscovered = (wall: number): boolean => initialMap?.walls[wall]?.origin === 'discovered';
  return wallsOf(image).some(isDiscovered) ? 'discovered' : 'plan';
}
