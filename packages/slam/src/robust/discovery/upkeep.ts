import { distance } from '@mint-uwb/geometry';
import type { JointEstimate } from '../fit/joint-estimate';
import type { Keyframe } from '../fit/keyframe';
import type { Building } from '../map/building';
import type { Source } from '../map/source';
import { contestImages } from './contest';
import { refine } from './explanation';
import { dismiss, observationsOf, razeWall } from './free-sources';
import { judge } from './judgement';
import { trailOf } from './trail';

/** In metres: a free VA is expected again within a cell of this size in which it was heard. */
const CELL = 0.5;
/** Hits in a cell that make it a place where the VA must show. */
const ESTABLISHED = 4;
/** A free VA is removed when its misses there outnumber its hits by this many. */
const MOST_ABSENCES = 30;
/** The most free VAs of an anchor, and the most discovered walls. They bound the work of a frame. */
export const MOST_FREE = 16;
const MOST_WALLS = 60;
/** In nepers. A source that never got this far is dropped once the window has forgotten it. */
const LASTING_EVIDENCE = 70;
/** A free VA is contested again when its hits have grown by this factor, or by this number. */
const GROWTH = 1.4;
const LONGEST_TRUCE = 500;
/** In metres: free VAs this close are one. */
const SAME_PLACE = 0.25;

interface Record {
  readonly hitsByCell: Map<string, number>;
  absences: number;
  hitsAtContest: number;
}

/** Removes what stops showing, and what turns out to be something else. */
export class Upkeep {
  private readonly records = new WeakMap<Source, Record>();
  private reviews = 0;

  constructor(
    private readonly building: Building,
    private readonly joint: JointEstimate,
  ) {}

  /** Notes which free VAs a keyframe heard. Returns whether the map changed. */
  observe({ state, links, observations, novelty }: Keyframe): boolean {
    const cell = `${Math.floor(state[0] / CELL)} ${Math.floor(state[1] / CELL)}`;
    const gone: Source[] = [];
    for (const { radio } of links) {
      for (const source of this.building.free(radio)) {
        const record = this.records.get(source) ?? {
          hitsByCell: new Map<string, number>(),
          absences: 0,
          hitsAtContest: 0,
        };
        this.records.set(source, record);
        const hits = record.hitsByCell.get(cell) ?? 0;
        if (observations.some((observation) => observation.source === source)) {
          record.hitsByCell.set(cell, hits + novelty);
          record.absences = Math.max(0, record.absences - 4 * novelty);
        } else if (hits >= ESTABLISHED) record.absences += novelty;
        if (record.absences > MOST_ABSENCES) gone.push(source);
      }
    }
    for (const source of gone) dismiss(source, this.building, this.joint);
    return gone.length > 0;
  }

  /** Looks again at the next free VA in turn, and at the walls. Returns whether the map changed. */
  review(): boolean {
    const { building, joint } = this;
    const faded = building.discovered.filter(({ pieces }) => pieces.length === 0);
    if (building.discovered.length > MOST_WALLS) {
      faded.push(
        building.discovered.reduce((a, b) => (a.offset.lastUsed <= b.offset.lastUsed ? a : b)),
      );
    }
    for (const surface of new Set(faded)) razeWall(surface, building, joint);
    const free = building.radios.flatMap((radio) => building.free(radio));
    const source = free[this.reviews++ % Math.max(1, free.length)];
    return (source !== undefined && this.reconsider(source)) || faded.length > 0;
  }

  private reconsider(source: Source): boolean {
    const { building, joint } = this;
    const { radio, hearing } = source;
    const twin = building
      .free(radio)
      .find(
        (other) =>
          other !== source &&
          distance(other.locate().position, source.locate().position) < SAME_PLACE,
      );
    const isWeakest =
      building.free(radio).length >= MOST_FREE &&
      building.free(radio).every((other) => other.hearing.hits >= hearing.hits);
    const own = observationsOf(source, joint);
    const isForgotten =
      own.length < 5 && hearing.peakEvidence < LASTING_EVIDENCE && hearing.hits > 0;
    if (!twin && !isWeakest && !isForgotten && !this.isRefuted(source, own)) return false;
    dismiss(source, building, joint, twin);
    return true;
  }

  /** Holds the contest again, with all that was measured since. */
  private isRefuted(source: Source, own: ReturnType<typeof observationsOf>): boolean {
    const { radio, hearing } = source;
    const record = this.records.get(source);
    if (
      !record ||
      hearing.hits < Math.min(GROWTH * record.hitsAtContest, record.hitsAtContest + LONGEST_TRUCE)
    )
      return false;
    record.hitsAtContest = hearing.hits;
    const trail = trailOf(radio, this.joint.window);
    const paths = new Map(
      own.map(({ observation }) => [observation.path, observation.probability]),
    );
    const matches = trail.flatMap((point) =>
      point.paths
        .filter((path) => paths.has(path))
        .map((path) => ({ point, path, probability: paths.get(path)! })),
    );
    if (matches.length < 10) return false;
    const claims = matches.map(({ path }) => path.claimed);
    for (const { path, probability } of matches)
      path.claimed = Math.max(0, path.claimed - probability);
    const image = refine(
      { kind: 'image', position: source.locate().position, heightSquared: radio.heightSquared },
      matches,
      trail,
      radio,
    );
    const contest = contestImages([image], trail, radio);
    const verdict = contest && judge(contest, trail, radio, this.building, source).verdict;
    matches.forEach(({ path }, i) => (path.claimed = claims[i]));
    if (verdict === 'image')
      source.hearing.addEvidence(Math.max(0, image.score - source.hearing.evidence));
    return verdict === 'clutter' || (verdict === 'image' && contest!.rival === image);
  }
}
