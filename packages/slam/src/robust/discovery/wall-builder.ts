import { distance } from '@mint-uwb/geometry';
import type { Covariance, Point, Wall } from '@mint-uwb/geometry';
import type { JointEstimate } from '../fit/joint-estimate';
import type { Building } from '../map/building';
import type { Source } from '../map/source';
import { Surface } from '../map/surface';
import { passesThrough, unfold } from '../map/unfold';
import { dismiss, observationsOf, razeWall } from './free-sources';
import { cornerWall } from './hints';

/** A found wall is left to its ranges: in metres and radians, its prior only keeps the fit finite. */
const FOUND_PRIOR = { offsetSigma: 2, angleSigma: 0.5, adjustable: true };
/** In squared standard deviations, and in metres that the covariances do not know of. */
const SAME_IMAGE = 12;
const IMAGE_SLACK = 0.06;
/** In metres: how far past its seen ends a wall can be the cause of a path, and can stand in one's way. */
const REACH = 4;
const BLOCKING_REACH = 1;
/** The share of a VA's heard positions at which a chain of walls must be able to make its path. */
const MOSTLY = 0.7;
/** One anchor's word makes a wall after this much evidence, in nepers, and with a VA this sure, in metres. */
const LONE_EVIDENCE = 70;
const LONE_SIGMA = 0.2;
/** In nepers: with this much evidence from a second anchor, a wall is beyond doubt. */
const SECOND_WITNESS = 30;
/** In nepers: a wall that reflects takes at least this much from a path that goes through it. */
const LEAST_WALL_LOSS = 0.25;
/** The heard positions that a test looks at. */
const SAMPLES = 16;

/** The wall that mirrors one point into another, a metre long, with its middle where a path meets it. */
function bisector(a: Point, b: Point, agent: Point): Wall {
  const length = distance(a, b);
  const nx = (b[0] - a[0]) / length;
  const ny = (b[1] - a[1]) / length;
  const share = length / 2 / Math.max(length / 2, nx * (b[0] - agent[0]) + ny * (b[1] - agent[1]));
  const x = b[0] + share * (agent[0] - b[0]);
  const y = b[1] + share * (agent[1] - b[1]);
  return { from: [x + ny / 2, y - nx / 2], to: [x - ny / 2, y + nx / 2] };
}

function areSame(a: Point, b: Point, ...covariances: Covariance[]): boolean {
  const sum = (k: number): number =>
    covariances.reduce(
      (total, covariance) => total + covariance[k],
      k === 1 ? 0 : IMAGE_SLACK ** 2,
    );
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  return (
    sum(2) * dx * dx - 2 * sum(1) * dx * dy + sum(0) * dy * dy <
    SAME_IMAGE * (sum(0) * sum(2) - sum(1) ** 2)
  );
}

/** A free VA with where it was heard, and the wall that it would be the first reflection in. */
interface Candidate {
  readonly source: Source;
  readonly covariance: Covariance;
  readonly heardAt: readonly Point[];
  readonly samples: readonly Point[];
  readonly wall: Surface;
}

/** Turns free VAs into walls, and hands those that known walls explain over to them. */
export class WallBuilder {
  constructor(
    private readonly building: Building,
    private readonly joint: JointEstimate,
  ) {}

  /** Makes at most one new wall. Returns whether the map changed, so that the window must be refitted. */
  build(): boolean {
    const all = this.building.radios
      .flatMap((radio) => this.building.free(radio))
      .flatMap((source) => this.candidateOf(source) ?? []);
    const left = all.filter((candidate) => !this.handOver(candidate));
    if (left.length < all.length || this.razeImpostor()) return true;

    const open = left.filter((candidate) => this.mostly(candidate, [candidate.wall], Infinity));
    for (const [i, a] of open.entries()) {
      const partner = open.slice(i + 1).find((b) => this.agree(a, b));
      if (partner) return this.raise([a, partner]);
    }
    const lone = open.find((candidate) => this.standsAlone(candidate, left));
    return lone !== undefined && this.raise([lone]);
  }

  private candidateOf(source: Source): Candidate | undefined {
    const heardAt = observationsOf(source, this.joint)
      .filter(({ observation }) => observation.probability > 0.7)
      .map(({ agent }) => agent);
    if (heardAt.length < SAMPLES / 2) return undefined;
    const covariance = this.joint.sourceCovariance(source);
    const samples = heardAt.filter((_, i) => i % Math.ceil(heardAt.length / SAMPLES) === 0);
    const line = bisector(source.radio.position, source.position, heardAt[heardAt.length >> 1]);
    return {
      source,
      covariance,
      heardAt,
      samples,
      wall: new Surface('', 'discovered', line, FOUND_PRIOR),
    };
  }

  /** Whether a chain of walls could make the path at most places where it was heard. */
  private mostly(
    { source, samples }: Candidate,
    chain: readonly Surface[],
    reach: number,
  ): boolean {
    const possible = samples.filter((agent) => {
      const path = unfold(source.radio.position, chain, agent);
      const isOn = (surface: Surface, i: number): boolean =>
        surface.beyond(path!.places[i]) <= (surface.seen ? reach : 0.1);
      return path && chain.every(isOn) && !this.building.isBlocked(path.points);
    });
    return possible.length >= MOSTLY * samples.length;
  }

  private handOver(candidate: Candidate): boolean {
    const image = this.imageBehind(candidate);
    if (image) this.transfer(candidate, image);
    return image !== undefined;
  }

  /** Removes a wall that rests on one anchor's VA, if walls found since show that VA to be of second order. */
  private razeImpostor(): boolean {
    const { building } = this;
    for (const surface of building.discovered) {
      const witnesses = building.radios
        .filter(({ place }) => place)
        .map((radio) => building.chain(radio, [surface]))
        .sort((a, b) => b.hearing.hits - a.hearing.hits);
      if (witnesses[1]?.hearing.peakEvidence > SECOND_WITNESS) continue;
      const candidate = this.candidateOf(witnesses[0]);
      if (!candidate) continue;
      const others = building.reflectors(witnesses[0].radio).filter((other) => other !== surface);
      const sigma = Math.sqrt(candidate.covariance[0] + candidate.covariance[2]);
      if (
        !this.imageBehind(candidate) &&
        !cornerWall(witnesses[0], sigma, others) &&
        !this.isTransparent(surface)
      )
        continue;
      razeWall(surface, building, this.joint);
      return true;
    }
    return false;
  }

  /** The image in other walls that a candidate really is. */
  private imageBehind(candidate: Candidate): Source | undefined {
    const { building, joint } = this;
    const { source, covariance } = candidate;
    const { radio, position } = source;
    const near = 0.5 + 4 * Math.sqrt(covariance[0] + covariance[2]);
    const reflectors = building
      .reflectors(radio)
      .filter((surface) => !source.surfaces.includes(surface));
    const chains = reflectors
      .filter((surface) => distance(surface.mirror(radio.position), position) < near)
      .map((surface) => [surface]);
    for (const first of building.maxOrder > 1 ? reflectors : []) {
      const image = first.mirror(radio.position);
      for (const second of reflectors) {
        if (second !== first && distance(second.mirror(image), position) < near)
          chains.push([first, second]);
      }
    }
    for (const chain of chains) {
      if (!this.mostly(candidate, chain, REACH)) continue;
      const image = building.chain(radio, chain);
      if (areSame(image.position, position, covariance, joint.sourceCovariance(image)))
        return image;
    }
    return undefined;
  }

  /** Whether two anchors' VAs are their images in one wall. Longer chains never agree like this. */
  private agree(a: Candidate, b: Candidate): boolean {
    if (a.source.radio === b.source.radio) return false;
    const [sure, other] =
      a.covariance[0] + a.covariance[2] < b.covariance[0] + b.covariance[2] ? [a, b] : [b, a];
    // The wall's direction is as vague as the first VA, over its distance from its anchor.
    const lever =
      distance(other.source.position, other.source.radio.position) /
      distance(sure.source.position, sure.source.radio.position);
    const variance = (Math.max(1, lever) ** 2 * (sure.covariance[0] + sure.covariance[2])) / 2;
    const image = sure.wall.mirror(other.source.radio.position);
    return areSame(image, other.source.position, other.covariance, [variance, 0, variance]);
  }

  /** Whether one VA is enough for a wall: it is sure, nothing stands before it, and no two others make it. */
  private standsAlone(candidate: Candidate, all: readonly Candidate[]): boolean {
    const { source, covariance, samples, wall } = candidate;
    const { radio } = source;
    if (source.hearing.evidence < LONE_EVIDENCE || covariance[0] + covariance[2] > LONE_SIGMA ** 2)
      return false;
    const middle = samples[samples.length >> 1];
    const range = source.rangeFrom(...middle);
    const nearer = all.filter(
      (other) =>
        other !== candidate &&
        other.source.hearing.evidence > SECOND_WITNESS &&
        other.source.rangeFrom(...middle) < range,
    );
    for (const other of [candidate, ...nearer]) this.markSeen(other, other.wall);
    if (this.isTransparent(wall)) return false;
    const walls = [...this.building.discovered, ...nearer.map((other) => other.wall)];
    const isBehind = (agent: Point): boolean => {
      const path = unfold(radio.position, [wall], agent);
      return !path || walls.some((other) => passesThrough(path.points, other, -BLOCKING_REACH));
    };
    if (samples.filter(isBehind).length > (1 - MOSTLY) * samples.length) return false;

    const reflectors = [...this.building.reflectors(radio), ...nearer.map((other) => other.wall)];
    const isSecondOrder = reflectors.some((first) => {
      const image = first.mirror(radio.position);
      return reflectors.some(
        (second) =>
          distance(second.mirror(image), source.position) < 4 * LONE_SIGMA &&
          this.mostly(candidate, [first, second], REACH),
      );
    });
    return (
      !isSecondOrder && !cornerWall(source, Math.sqrt(covariance[0] + covariance[2]), reflectors)
    );
  }

  /** Whether direct paths keep coming through a wall at full strength. */
  private isTransparent(wall: Surface): boolean {
    let count = 0;
    for (const { observations, state } of this.joint.window) {
      for (const { source, path } of observations) {
        const isUndamped =
          !Number.isNaN(path.level) &&
          source.isDirect &&
          path.level > source.radio.gain - Math.log(path.range) - LEAST_WALL_LOSS;
        if (isUndamped && passesThrough([[state[0], state[1]], source.position], wall, 0.1))
          count++;
      }
    }
    return count > SAMPLES / 2;
  }

  private raise(candidates: readonly Candidate[]): true {
    const { building } = this;
    const { wall } = candidates.reduce((a, b) => (a.heardAt.length >= b.heardAt.length ? a : b));
    const surface = new Surface(
      building.newName('found'),
      'discovered',
      { from: wall.pointAt(-0.5), to: wall.pointAt(0.5) },
      FOUND_PRIOR,
    );
    building.discovered.push(surface);
    for (const candidate of candidates)
      this.transfer(candidate, building.chain(candidate.source.radio, [surface]));
    return true;
  }

  private transfer(candidate: Candidate, image: Source): void {
    for (const surface of image.surfaces) this.markSeen(candidate, surface, image.surfaces);
    dismiss(candidate.source, this.building, this.joint, image);
  }

  private markSeen(
    { source, heardAt }: Candidate,
    surface: Surface,
    chain: readonly Surface[] = [surface],
  ): void {
    for (const agent of heardAt) {
      const path = unfold(source.radio.position, chain, agent);
      if (path) surface.seen?.add(path.places[chain.indexOf(surface)], 1);
    }
  }
}
