import type { FeatureMap, Point } from '@mint-uwb/geometry';
import type { ExpectedPath } from '@mint-uwb/slam';
import type { Method } from '../../pipeline/methods';
import type { LinkView } from '../../server/messages';
import type { ByMethod, Detail, FrameResult, RunInfo, Sample } from './engine/protocol';
import { isEvent } from './history/conditions';
import { type Snapshot, Snapshots } from './history/snapshots';
import { TrackLog } from './history/track-log';

/** A path that is pointed at: an expected one by its id, or a peak that matched none by its index. */
export interface Highlight {
  readonly anchor: string;
  readonly path: string | number;
}

/** Keeps memory flat on a page that is left running: 17 minutes of the simulation. */
const MOST_SAMPLES = 20_000;
/** In seconds: past frames share one map for so long, since it is large and changes slowly. */
const MAP_INTERVAL = 1;

/** All that the page knows of one run, and which of its frames is shown. */
export class RunState {
  readonly samples: Sample[] = [];
  readonly tracks: ByMethod<TrackLog> = {};
  frames = 0;
  /** The latest frame, with each method's latest map. */
  head?: Snapshot;
  /** An earlier frame that was sought. Without one, the latest is shown. */
  cursor?: Snapshot;
  isPaused = false;
  highlight?: Highlight;
  /** The method whose rays, peaks and map are drawn. */
  method: Method;
  private readonly snapshots = new Snapshots();
  private readonly keptMaps: ByMethod<{ map: FeatureMap; time: number }> = {};

  constructor(
    readonly info: RunInfo,
    preferred: Method,
  ) {
    this.method = info.methods.includes(preferred) ? preferred : info.methods[0];
  }

  get shown(): Snapshot | undefined {
    return this.cursor ?? this.head;
  }

  /** Whether the picture stays on one frame. A live run cannot pause. */
  get isStill(): boolean {
    return this.info.source === 'live' ? this.cursor !== undefined : this.isPaused;
  }

  /** The number of the first of `samples`. */
  get firstFrame(): number {
    return this.frames - this.samples.length + 1;
  }

  get people(): readonly Point[] {
    return this.shown?.people ?? [];
  }

  get links(): readonly LinkView[] {
    return this.shown?.details[this.method]?.links ?? [];
  }

  get map(): FeatureMap | undefined {
    return this.shown?.details[this.method]?.map;
  }

  get highlightedPath(): ExpectedPath | undefined {
    const link = this.links.find(({ anchor }) => anchor === this.highlight?.anchor);
    return link?.expected.find(({ id }) => id === this.highlight?.path);
  }

  add(results: readonly FrameResult[]): void {
    for (const result of results) this.addFrame(result);
    this.samples.splice(0, Math.max(0, this.samples.length - MOST_SAMPLES));
    this.snapshots.trim(this.firstFrame);
  }

  /** Shows the kept frame that is nearest to this one, or the first from it on in a direction. */
  seek(frame: number, direction?: 1 | -1): void {
    const kept = direction && this.snapshots.from(frame, direction);
    const found = kept ?? this.snapshots.nearest(frame);
    this.cursor = found?.frame === this.frames ? undefined : found;
    // A peak's index means nothing in another frame.
    if (typeof this.highlight?.path === 'number') this.highlight = undefined;
  }

  /** The last frame at or before a time, or else the first. */
  frameAt(time: number): number {
    return (
      this.firstFrame +
      Math.max(
        0,
        this.samples.findLastIndex((sample) => sample.time <= time),
      )
    );
  }

  /** The next frame in a direction in which the drawn method warns, or its condition changes. */
  nextEvent(direction: 1 | -1): number | undefined {
    const { samples, firstFrame, method } = this;
    const shown = Math.max(-1, (this.shown?.frame ?? 0) - firstFrame);
    for (let i = shown + direction; i >= 0 && i < samples.length; i += direction) {
      if (isEvent(samples[i], samples[i - 1], method)) return firstFrame + i;
    }
    return undefined;
  }

  /** The samples up to the shown frame. */
  get past(): readonly Sample[] {
    const { cursor, samples } = this;
    if (!cursor) return samples;
    const count = cursor.frame - this.firstFrame + 1;
    return count > 0 ? samples.slice(0, count) : [cursor.sample];
  }

  /** So many seconds before the shown frame of a run that has no end, and all before it of a recording. */
  trail(seconds: number): readonly Sample[] {
    const { past } = this;
    if (this.info.source === 'recording') return past;
    const since = (past.at(-1)?.time ?? 0) - seconds;
    return past.slice(past.findLastIndex(({ time }) => time < since) + 1);
  }

  /** So many seconds around the shown frame of a run that has no end, and all of a recording. */
  window(seconds: number): readonly Sample[] {
    const { samples } = this;
    if (this.info.source === 'recording' || !this.shown) return samples;
    const since = Math.min(
      this.shown.sample.time - seconds / 2,
      (samples.at(-1)?.time ?? 0) - seconds,
    );
    const until = Math.max(since, samples[0].time) + seconds;
    return samples.filter(({ time }) => time >= since && time <= until);
  }

  private addFrame({ details, people, ...sample }: FrameResult): void {
    const { methods } = this.info;
    const [latest, kept]: ByMethod<Detail>[] = [{}, {}];
    for (const method of methods) {
      const { map = this.head?.details[method]?.map } = details[method] ?? {};
      const links = details[method]?.links.map(compact) ?? [];
      const age = sample.time - (this.keptMaps[method]?.time ?? -Infinity);
      if (details[method]?.map && map && age >= MAP_INTERVAL)
        this.keptMaps[method] = { map, time: sample.time };
      latest[method] = { links, map };
      kept[method] = { links, map: this.keptMaps[method]?.map };
      const estimate = sample.outcomes[method]?.estimate;
      if (estimate) (this.tracks[method] ??= new TrackLog()).add(estimate);
    }
    const hasEvent = methods.some((method) => isEvent(sample, this.samples.at(-1), method));
    this.samples.push(sample);
    this.head = { frame: ++this.frames, sample, people, details: latest };
    this.snapshots.add({ ...this.head, details: kept }, hasEvent || this.frames === 1);
  }
}

/** Single precision halves the memory of a response, and is far finer than the screen. */
function compact(link: LinkView): LinkView {
  const { profile } = link;
  return profile
    ? { ...link, profile: { ...profile, levels: new Float32Array(profile.levels) } }
    : link;
}
