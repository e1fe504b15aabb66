import { SPEED_OF_LIGHT, type ImpulseResponse } from '@mint-uwb/signal';
import type { Estimate, ExpectedPath, LinkDetail } from '@mint-uwb/slam';
import type { TruePlace } from '../pipeline/tag-truth';

/** About two for each pixel of a wide plot. */
const MOST_TRACK_SAMPLES = 2000;
/** The columns of the delay picture. */
const MOST_LINK_SAMPLES = 320;
const MOST_PROFILE_BINS = 1024;
/** The report draws no more anchors than this in detail. */
const MOST_LINKS = 16;
/** Nor more tags: as many as it has colours. */
export const MOST_DETAILED_TAGS = 6;
/** The other tags share this many samples. */
const OTHER_TRACK_SAMPLES = 20_000;
const FEWEST_TRACK_SAMPLES = 20;

export interface TrackSample extends Pick<Estimate, 'time' | 'status' | 'fix'> {
  readonly truth?: TruePlace;
}

/** A response's power as a share of its peak, by range in metres. */
export interface PowerProfile {
  readonly start: number;
  readonly step: number;
  readonly power: Float32Array;
  readonly peak: number;
}

export interface MatchedPath extends Pick<ExpectedPath, 'id' | 'position' | 'origin' | 'order'> {
  readonly range: number;
  readonly residual: number;
}

export interface LinkSample {
  readonly anchor: string;
  readonly profile?: PowerProfile;
  readonly matched: readonly MatchedPath[];
  readonly unmatched: readonly number[];
  /** The ranges of predicted paths that no measured one was associated with. */
  readonly missed: readonly number[];
}

export interface FrameSample {
  readonly time: number;
  readonly links: readonly LinkSample[];
}

/** Keeps evenly spaced items of a stream of any length: when full, it drops every other one. */
export class Decimator<T> {
  items: T[] = [];
  private seen = 0;
  private stride: number;

  constructor(
    private readonly capacity: number,
    expectedCount = 0,
  ) {
    this.stride = Math.max(1, Math.ceil(expectedCount / capacity));
  }

  /** `make` is called only for an item that is kept. */
  offer(make: () => T): void {
    if (this.seen++ % this.stride !== 0) return;
    this.items.push(make());
    if (this.items.length <= this.capacity) return;
    this.items = this.items.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }
}

/** What the report shows of a run, in bounded memory. */
export class RunLog {
  private readonly tracks = new Map<string | undefined, Decimator<TrackSample>>();
  private readonly frames = new Map<string | undefined, Decimator<FrameSample>>();

  /** `tags` is empty for a recording of one tag. */
  constructor(tags: readonly string[], frameCount: number) {
    const expected = tags.length > 0 ? 0 : frameCount;
    const share = Math.max(FEWEST_TRACK_SAMPLES, OTHER_TRACK_SAMPLES / tags.length);
    (tags.length > 0 ? tags : [undefined]).forEach((tag, n) => {
      const isDetailed = n < MOST_DETAILED_TAGS;
      this.tracks.set(tag, new Decimator(isDetailed ? MOST_TRACK_SAMPLES : share, expected));
      if (isDetailed) this.frames.set(tag, new Decimator(MOST_LINK_SAMPLES, expected));
    });
  }

  addRow({ time, tag, status, fix }: Estimate, truth: TruePlace | undefined): void {
    this.tracks.get(tag)?.offer(() => ({ time, status, fix, truth }));
  }

  /** `links` is called only for a frame that is kept. */
  addLinks({ time, tag }: Estimate, links: () => readonly LinkDetail[]): void {
    this.frames.get(tag)?.offer(() => sampleFrame(time, links()));
  }

  trackOf(tag?: string): readonly TrackSample[] {
    return this.tracks.get(tag)?.items ?? [];
  }

  framesOf(tag?: string): readonly FrameSample[] {
    return this.frames.get(tag)?.items ?? [];
  }
}

export function sampleFrame(time: number, links: readonly LinkDetail[]): FrameSample {
  return { time, links: links.slice(0, MOST_LINKS).map(sampleLink) };
}

function sampleLink({ anchor, response, measured, expected }: LinkDetail): LinkSample {
  const used = new Set(expected.map((path) => path.match?.index));
  return {
    anchor,
    profile: response && powerProfile(response),
    matched: expected.flatMap(({ id, position, origin, order, match }) =>
      match
        ? [
            {
              id,
              position,
              origin,
              order,
              range: measured[match.index].range,
              residual: match.residual,
            },
          ]
        : [],
    ),
    missed: expected.filter((path) => !path.match).map((path) => path.range),
    unmatched: measured.filter((_, index) => !used.has(index)).map((path) => path.range),
  };
}

function powerProfile({
  values: { re, im },
  startDelay,
  sampleInterval,
}: ImpulseResponse): PowerProfile {
  const group = Math.ceil(re.length / MOST_PROFILE_BINS);
  const power = new Float32Array(Math.ceil(re.length / group));
  let peak = 0;
  for (let i = 0; i < re.length; i++) peak = Math.max(peak, re[i] ** 2 + im[i] ** 2);
  for (let i = 0; i < re.length && peak > 0; i++) {
    const bin = Math.floor(i / group);
    power[bin] = Math.max(power[bin], (re[i] ** 2 + im[i] ** 2) / peak);
  }
  const spacing = sampleInterval * SPEED_OF_LIGHT;
  return { start: startDelay * SPEED_OF_LIGHT - spacing / 2, step: group * spacing, power, peak };
}
