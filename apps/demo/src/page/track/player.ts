import type { Frame } from '@mint-uwb/signal';
import { type Remote, wrap } from 'comlink';
import { failureOf } from '../ui/workers';
import type { Progress, RunInfo, Surroundings } from './engine/protocol';
import type { Engine } from './engine/worker';

export interface PlayerListener {
  surroundings(): Surroundings;
  onRun(info: RunInfo): void;
  onProgress(progress: Progress): void;
  /** While an earlier frame is shown: goes on by a frame or `span` seconds, and tells how far that was. */
  review(span: number): number | undefined;
  /** The number of the frame that is shown. Other tags' frames leave it as it is. */
  shownFrame(): number | undefined;
  onFailure(error: unknown): void;
  /** It has begun or ceased to play. */
  onChange(): void;
}

/** In seconds: the time between two pictures, where frames come faster than that. */
const PICTURE_INTERVAL = 0.05;
/** In seconds: a longer gap in a recording is cut short. */
const LONGEST_WAIT = 1;
/** In seconds: the most lost time that is made up for, by drawing fewer of the frames. */
const LONGEST_LAG = 0.3;
/** A step passes over other tags' frames, but no further than this: the shown tag may have left. */
const MOST_FRAMES_A_STEP = 200;

/** Paces the worker. It asks for frames only as they are shown, so none ever queue up. */
export class Player {
  speed = 1;
  isPlaying = false;
  hasEnded = false;
  /** A frame that was sought, and that the trackers have yet to reach. */
  goal?: number;
  private frames = 0;
  private isInView = true;
  private isLooping = false;
  private time?: number;
  private readonly engine: Remote<Engine>;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly listener: PlayerListener) {
    const worker = new Worker(new URL('./engine/worker.ts', import.meta.url), { type: 'module' });
    this.engine = wrap(worker);
    failureOf(worker).catch(listener.onFailure);
  }

  /** Starts a run and shows its first frame. Tells whether that worked; if not, the old run goes on. */
  start(open: (engine: Remote<Engine>) => Promise<RunInfo>): Promise<boolean> {
    return this.inTurn(async () => {
      const info = await open(this.engine);
      this.time = this.goal = undefined;
      this.frames = 0;
      this.hasEnded = false;
      this.listener.onRun(info);
      await this.advance(0);
      this.listener.onChange();
    });
  }

  setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying;
    this.goal = undefined;
    this.listener.onChange();
    void this.loop();
  }

  /** Out of view, a run waits. */
  setInView(isInView: boolean): void {
    this.isInView = isInView;
    void this.loop();
  }

  step(): void {
    this.setPlaying(false);
    void this.inTurn(async () => {
      const before = this.listener.shownFrame();
      for (let n = 0; n < MOST_FRAMES_A_STEP; n++) {
        await this.advance(0);
        if (this.hasEnded || this.listener.shownFrame() !== before) return;
      }
    });
  }

  /** Pauses. If the frame is yet to come, tracks up to it as fast as it can. */
  seek(frame: number): void {
    this.setPlaying(false);
    if (frame > this.frames && !this.hasEnded) this.goal = frame;
    void this.loop();
  }

  /** Shows frames that come by themselves, as a kit's do. */
  take(frames: readonly Frame[]): Promise<boolean> {
    return this.inTurn(async () => {
      const progress = await this.engine.take(frames, this.listener.surroundings());
      if (progress) this.listener.onProgress(progress);
    });
  }

  private async loop(): Promise<void> {
    if (this.isLooping) return;
    this.isLooping = true;
    let due = performance.now();
    while ((this.isPlaying || this.goal) && this.isInView) {
      if (this.goal) {
        if (!(await this.inTurn(() => this.approachGoal()))) this.setPlaying(false);
        continue;
      }
      const lag = Math.min(LONGEST_LAG, (performance.now() - due) / 1000);
      const span = this.speed * Math.max(PICTURE_INTERVAL, lag);
      let passed = 0;
      const hasWorked = await this.inTurn(async () => {
        if (this.isPlaying) passed = await this.advance(span);
      });
      if (!hasWorked) this.setPlaying(false);
      due += 1000 * Math.min(LONGEST_WAIT, passed / this.speed);
      due = Math.max(due, performance.now() - 1000 * LONGEST_LAG);
      // Waiting on paints also stops the run while the browser's tab is hidden.
      do await new Promise(requestAnimationFrame);
      while (this.isPlaying && performance.now() < due);
    }
    this.isLooping = false;
  }

  private async approachGoal(): Promise<void> {
    const missing = (this.goal ?? 0) - this.frames;
    if (missing > 0) await this.advance(Infinity, missing);
    else this.setPlaying(this.isPlaying);
  }

  /** Gives the seconds of the run that have passed. */
  private async advance(span: number, most?: number): Promise<number> {
    const reviewed = this.listener.review(span);
    if (reviewed !== undefined) return reviewed;
    const before = this.time;
    if (!this.hasEnded) {
      const progress = await this.engine.advance(span, this.listener.surroundings(), most);
      this.time = progress.results.at(-1)?.time ?? this.time;
      this.frames += progress.results.length;
      this.hasEnded = progress.hasEnded;
      this.listener.onProgress(progress);
    }
    if (this.hasEnded) this.setPlaying(false);
    return Math.max(0, (this.time ?? 0) - (before ?? Infinity));
  }

  /** The worker awaits files, so calls that were sent together would interleave there. */
  private inTurn(work: () => Promise<unknown>): Promise<boolean> {
    const outcome = this.queue.then(work).then(
      () => true,
      (error: unknown) => {
        this.listener.onFailure(error);
        return false;
      },
    );
    this.queue = outcome;
    return outcome;
  }
}
