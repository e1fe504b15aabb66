import type { Point } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import {
  createTracker,
  type Tracker,
  type TrackerOptions,
  type TrackerSetup,
} from '@mint-uwb/slam';
import { type Method, METHODS } from '../../../pipeline/methods';
import { toLinkView } from '../../../server/messages';
import type {
  ByMethod,
  Detail,
  FrameResult,
  Outcome,
  Progress,
  RunInfo,
  Surroundings,
} from './protocol';

export interface Moment {
  readonly frame: Frame;
  readonly truth?: Point;
  readonly people?: readonly Point[];
}

/** A simulation, a recording or a kit. */
export interface Feed {
  readonly info: Omit<RunInfo, 'methods' | 'scene'> & Partial<Pick<RunInfo, 'scene'>>;
  /** All that the trackers are told. */
  readonly setup: TrackerSetup;
  /** Nothing after the last frame. */
  next(surroundings: Surroundings): Promise<Moment | undefined>;
}

/** In milliseconds: a slow machine shows fewer frames at a time, and still answers. */
const TIME_BUDGET = 80;
/** In seconds: more than the rounding of frame times. */
const TIME_TOLERANCE = 1e-6;

/** Gives each frame of a feed to every method. One that fails drops out, and the other goes on. */
export class Run {
  readonly info: RunInfo;
  private readonly trackers = new Map<Method, Tracker>();
  private failures: string[] = [];
  private time?: number;

  constructor(
    private readonly feed: Feed,
    optionsFor: (method: Method) => TrackerOptions,
  ) {
    for (const method of METHODS) {
      this.attempt(method, () => {
        this.trackers.set(method, createTracker(feed.setup, { ...optionsFor(method), method }));
      });
    }
    if (this.trackers.size === 0) throw new Error(this.failures[0]);
    const warnings = [...feed.info.warnings, ...this.failures.splice(0)];
    this.info = { scene: feed.setup, ...feed.info, methods: [...this.trackers.keys()], warnings };
  }

  /** Takes one frame, and then more until `span` seconds of the feed have passed, or it has `most`. */
  async advance(span: number, surroundings: Surroundings, most = Infinity): Promise<Progress> {
    const deadline = performance.now() + TIME_BUDGET;
    const until = (this.time ?? -Infinity) + span - TIME_TOLERANCE;
    const results: FrameResult[] = [];
    let moment: Moment | undefined;
    do {
      moment = await this.feed.next(surroundings).catch((error: Error) => {
        this.failures.push(error.message);
        return undefined;
      });
      if (!moment) break;
      this.time = moment.frame.time;
      results.push(this.step(moment));
    } while (moment.frame.time < until && results.length < most && performance.now() < deadline);
    return this.progress(results, !moment);
  }

  /** Takes frames that come by themselves, as a kit's do. */
  take(frames: readonly Frame[], { silent }: Surroundings): Progress {
    const results = frames.map((frame) => {
      const measurements = frame.measurements.filter(({ anchor }) => !silent.includes(anchor));
      return this.step({ frame: { ...frame, measurements } });
    });
    return this.progress(results, false);
  }

  private progress(results: FrameResult[], isLast: boolean): Progress {
    const { details = {} } = results.at(-1) ?? {};
    for (const [method, tracker] of this.trackers) {
      details[method] = { links: details[method]?.links ?? [], map: tracker.map() };
    }
    const hasEnded = isLast || this.trackers.size === 0;
    return { results, hasEnded, failures: this.failures.splice(0) };
  }

  private step({ frame, truth, people = [] }: Moment): FrameResult {
    const outcomes: ByMethod<Outcome> = {};
    const details: ByMethod<Detail> = {};
    for (const [method, tracker] of this.trackers) {
      this.attempt(method, () => {
        const start = performance.now();
        const estimate = tracker.step(frame);
        outcomes[method] = { estimate, stepTime: (performance.now() - start) / 1000 };
        details[method] = { links: tracker.links().map(toLinkView) };
      });
    }
    return { time: frame.time, truth, outcomes, details, people };
  }

  private attempt(method: Method, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.trackers.delete(method);
      this.failures.push(`${this.feed.info.title}, ${method} method: ${(error as Error).message}`);
    }
  }
}
