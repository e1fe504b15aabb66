import { distance } from '@mint-uwb/geometry';
import type { Match, ScannedFrame } from '../models/peaks/association';
import type { Reflector } from '../site/reflector';
import type { VirtualAnchor } from '../site/virtual-anchor';
import { PRUNING } from '../tuning';
import { confirm } from './confirmation';
import { refine } from './explanation';
import type { MapEditor } from './map-editor';
import { compareImages } from './model-comparison';
import { segmentOf } from './segment';

interface Record {
  readonly hitsByCell: Map<string, number>;
  absences: number;
  hitsAtComparison: number;
}

/** Removes what stops showing, and what turns out to be something else. */
export class Pruning {
  private readonly records = new WeakMap<VirtualAnchor, Record>();
  private readonly lastDetected = new WeakMap<Reflector, number>();
  private reviews = 0;

  constructor(private readonly editor: MapEditor) {}

  /** Notes which free VAs a keyframe detected. Returns whether the map changed. */
  observe({ keyframe, scans, matches, looks }: ScannedFrame): boolean {
    for (const { source } of matches)
      for (const wall of source.walls) this.lastDetected.set(wall, keyframe.moment.time);
    const cell = keyframe.position.map((value) => Math.floor(value / PRUNING.cell)).join();
    const free = scans.flatMap(({ receiver }) => this.editor.site.free(receiver.link.anchor));
    const gone = free.filter((source) => {
      const record = this.records.get(source) ?? {
        hitsByCell: new Map<string, number>(),
        absences: 0,
        hitsAtComparison: 0,
      };
      this.records.set(source, record);
      const hits = record.hitsByCell.get(cell) ?? 0;
      if (matches.some((match) => match.source === source)) {
        record.hitsByCell.set(cell, hits + looks);
        record.absences = Math.max(0, record.absences - PRUNING.hitWeight * looks);
      } else if (hits >= PRUNING.established) record.absences += looks;
      return record.absences > PRUNING.mostAbsences;
    });
    for (const source of gone) this.editor.dismiss(source);
    return gone.length > 0;
  }

  /** Looks again at the next free VA in turn, and at the walls. Returns whether the map changed. */
  review(): boolean {
    const { site } = this.editor;
    const faded = site.discovered.filter(({ pieces }) => pieces.length === 0);
    const lastOf = (wall: Reflector): number => this.lastDetected.get(wall) ?? Infinity;
    if (site.discovered.length > PRUNING.mostWalls)
      faded.push(site.discovered.reduce((a, b) => (lastOf(a) <= lastOf(b) ? a : b)));
    for (const wall of new Set(faded)) this.editor.raze(wall);
    const free = site.free();
    return (
      (free.length > 0 && this.reconsider(free[this.reviews++ % free.length])) || faded.length > 0
    );
  }

  private reconsider(source: VirtualAnchor): boolean {
    const { editor } = this;
    const { hits, peakEvidence } = source.statistics;
    const free = editor.site.free(source.anchor);
    const twin = free.find(
      (other) => other !== source && distance(other.position, source.position) < PRUNING.samePlace,
    );
    const isWeakest =
      free.length >= PRUNING.mostFree && free.every((other) => other.statistics.hits >= hits);
    const own = editor.matchesOf(source).map(({ match }) => match);
    const isForgotten =
      own.length < PRUNING.forgotten && peakEvidence < PRUNING.lastingEvidence && hits > 0;
    if (!twin && !isWeakest && !isForgotten && !this.isRefuted(source, own)) return false;
    editor.dismiss(source, twin);
    return true;
  }

  /** Compares the models again, with all that was measured since. */
  private isRefuted(source: VirtualAnchor, own: readonly Match[]): boolean {
    const { statistics, position } = source;
    const record = this.records.get(source);
    if (!record || own.length < PRUNING.leastMatches) return false;
    const last = record.hitsAtComparison;
    if (statistics.hits < Math.min(PRUNING.growth * last, last + PRUNING.longestTruce))
      return false;
    record.hitsAtComparison = statistics.hits;
    const [{ receiver }] = own;
    const segment = segmentOf(receiver, this.editor.frames);
    const probabilities = new Map(own.map(({ peak, probability }) => [peak, probability]));
    const hits = segment.flatMap((point) =>
      point.peaks
        .filter((peak) => probabilities.has(peak))
        .map((peak) => ({ point, peak, probability: probabilities.get(peak)! })),
    );
    const claims = hits.map(({ peak }) => peak.claimed);
    for (const { peak, probability } of hits)
      peak.claimed = Math.max(0, peak.claimed - probability);
    const image = refine({ kind: 'image', link: receiver.link, position }, hits, segment);
    const comparison = compareImages([image], segment);
    const verdict = comparison && confirm(comparison, segment, this.editor.site, source).verdict;
    hits.forEach(({ peak }, i) => (peak.claimed = claims[i]));
    if (verdict === 'image') statistics.addEvidence(Math.max(0, image.score - statistics.evidence));
    return verdict === 'clutter' || (verdict === 'image' && comparison!.runnerUp === image);
  }
}
