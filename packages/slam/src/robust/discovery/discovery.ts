import type { Links } from '../models/link';
import type { ScannedFrame } from '../models/peaks/association';
import type { Receiver } from '../models/peaks/scan';
import { DISCOVERY, PRUNING } from '../tuning';
import { confirm } from './confirmation';
import { claimEchoes, noteEcho } from './echoes';
import type { Explanation } from './explanation';
import { MapEditor } from './map-editor';
import { compareImages, scanBearings } from './model-comparison';
import { confirmProposal, proposalsFrom } from './proposals';
import { Pruning } from './pruning';
import { RangeTracks } from './range-tracks';
import type { RangeTrack } from './range-tracks';
import { segmentOf } from './segment';
import { WallBuilder } from './wall-builder';

/** Adds to the map what keeps showing in the peaks that it does not explain. */
export class Discovery {
  private readonly tracks = new Map<Receiver, RangeTracks>();
  private readonly editor: MapEditor;
  private readonly pruning: Pruning;
  /** They take turns. Each returns whether the map changed. */
  private readonly chores: (() => boolean)[];
  private fruitless = 0;
  private untilExamination = 0;
  private choresDone = 0;
  private idleChores = 0;
  private proposers = 0;
  private untilChore = DISCOVERY.choreInterval;

  constructor(links: Links) {
    this.editor = new MapEditor(links);
    this.pruning = new Pruning(this.editor);
    const walls = new WallBuilder(this.editor);
    this.chores = [() => this.pruning.review(), () => this.followProposals(), () => walls.build()];
  }

  /** Takes the window's newest keyframe. Returns whether the map changed, so that the window must be refitted. */
  observe(frame: ScannedFrame): boolean {
    const { position, moment } = frame.keyframe;
    this.editor.record(frame);
    claimEchoes(frame);
    if (moment.isRestart) this.tracks.clear();
    let ripest: { receiver: Receiver; track: RangeTrack } | undefined;
    for (const scan of frame.scans) {
      const { receiver } = scan;
      if (!receiver.link.anchor.place) continue;
      const tracks = this.tracks.get(receiver) ?? new RangeTracks();
      this.tracks.set(receiver, tracks);
      tracks.update(scan, position, moment.positionVariance, frame.looks);
      const track = tracks.tracks.find(
        ({ score, walked, due, wasDetected }) =>
          wasDetected && score > DISCOVERY.ripeScore && walked > Math.max(due, DISCOVERY.ripeWalk),
      );
      if (track && this.hasRoom(receiver) && track.score > (ripest?.track.score ?? 0))
        ripest = { receiver, track };
    }
    if (this.pruning.observe(frame)) return true;
    // One piece of work a keyframe keeps the frames even.
    if (--this.untilChore > 0) {
      if (!ripest || --this.untilExamination > 0) return false;
      this.untilExamination = Math.min(
        DISCOVERY.longestRest,
        ++this.fruitless / DISCOVERY.patience,
      );
      return this.examine(ripest.receiver, ripest.track);
    }
    const { chores } = this;
    const hasChanged = chores[this.choresDone++ % chores.length]();
    this.idleChores = hasChanged ? 0 : this.idleChores + 1;
    this.untilChore = Math.min(
      DISCOVERY.longestChoreInterval,
      DISCOVERY.choreInterval + Math.floor(this.idleChores / chores.length),
    );
    return hasChanged;
  }

  private hasRoom({ link }: Receiver): boolean {
    return this.editor.site.free(link.anchor).length < PRUNING.mostFree;
  }

  private examine(receiver: Receiver, track: RangeTrack): boolean {
    track.due = (1 + DISCOVERY.pauseShare) * track.walked + DISCOVERY.pause;
    const segment = segmentOf(receiver, this.editor.frames);
    const end = segment[segment.length - 1];
    const first = segment.findLastIndex(
      ({ x, y }) => Math.hypot(x - end.x, y - end.y) > DISCOVERY.scanLength,
    );
    const comparison = compareImages(
      scanBearings(receiver.link, track, segment.slice(first + 1), segment),
      segment,
    );
    const confirmation = comparison && confirm(comparison, segment, this.editor.site);
    if (confirmation?.verdict === 'clutter') {
      track.due = track.walked + DISCOVERY.clutterPause;
      if (confirmation.cause?.kind === 'echo') noteEcho(receiver, confirmation.cause.heightSquared);
    }
    if (!comparison || confirmation?.verdict !== 'image') return false;
    track.score = -Infinity;
    return this.admit(comparison.image);
  }

  /** Tries what the next free VA in turn suggests. */
  private followProposals(): boolean {
    const { editor } = this;
    const free = editor.site.free();
    for (const proposal of free.length > 0
      ? proposalsFrom(free[this.proposers++ % free.length], editor)
      : []) {
      const image = this.hasRoom(proposal.receiver) && confirmProposal(proposal, editor);
      if (image) return this.admit(image);
    }
    return false;
  }

  private admit(image: Explanation): true {
    this.editor.admit(image);
    this.idleChores = this.fruitless = 0;
    return true;
  }
}
