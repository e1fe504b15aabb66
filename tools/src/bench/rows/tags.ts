import { distance, type Point } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import { createChannel } from '@mint-uwb/simulation';
import { createTracker, type Tracker } from '@mint-uwb/slam';
import { formatTime, timesAsLong, type Row } from '../row';
import { quantile, secondsFor, type Clock } from '../timing';
import { LOST } from './trackers';

const COUNTS = [1, 100, 1000];
/** In seconds. */
const FRAME_INTERVAL = 0.1;
/** A lap of the hall takes this many frames, which makes about 0.9 m/s. */
const LAP = 307;
/** Each tag has had this many frames before the timing, so that its start is over. */
const SETTLING_FRAMES = 40;
/** Frames in one timed batch: a multiple of every count. */
const BATCH = 2000;
const WARM_UP_BATCHES = 3;
const BATCHES = 15;

const CORNERS: readonly Point[] = [
  [0, 0],
  [20, 0],
  [20, 12],
  [0, 12],
];
const SETUP = {
  anchors: CORNERS.map((position, i) => ({ id: `A${i + 1}`, position, height: 2.5 })),
  agentHeight: 1.2,
};

type Lap = readonly { readonly position: Point; readonly frame: Frame }[];

function simulateLap(): Lap {
  const ranging = { detectionProbability: 1 };
  const channel = createChannel(SETUP, { measurement: 'direct-ranges', ranging });
  return Array.from({ length: LAP }, (_, n) => {
    const angle = (2 * Math.PI * n) / LAP;
    const position: Point = [10 + 5 * Math.cos(angle), 6 + 3.5 * Math.sin(angle)];
    return { position, frame: channel.frame(n, position) };
  });
}

/** Tags that are spread round the lap and report in turn. The result times their next so many frames. */
function createFleet(
  clock: Clock,
  tracker: Tracker,
  count: number,
  lap: Lap,
): (frames: number) => number {
  const tags = Array.from({ length: count }, (_, i) => (count > 1 ? `T${i}` : undefined));
  let sent = 0;
  return (length) => {
    const steps = Array.from({ length }, () => {
      const [index, round] = [sent % count, Math.floor(sent / count)];
      const { position, frame } = lap[(round + 3 * index) % LAP];
      const time = (sent++ / count) * FRAME_INTERVAL;
      return { position, frame: { time, tag: tags[index], measurements: frame.measurements } };
    });
    const errors: number[] = [];
    const seconds = secondsFor(clock, () => {
      for (const { position, frame } of steps) {
        const { fix } = tracker.step(frame);
        errors.push(fix ? distance(fix.position, position) : Infinity);
      }
    });
    const p90 = quantile(errors, 0.9);
    if (!(p90 <= LOST)) throw new Error(`Of ${count} tags, too many are lost. p90 in m: ${p90}`);
    return seconds;
  };
}

export const tagsRow: Row = ({ clock, other }) => {
  const lap = simulateLap();
  // Another commit tracks one tag, which is all that some can.
  const fleets = [
    ...COUNTS.map((count) => ({ count, tracker: createTracker(SETUP) })),
    ...(other ? [{ count: 1, tracker: other.createTracker(SETUP) }] : []),
  ].map(({ count, tracker }) => {
    const advance = createFleet(clock, tracker, count, lap);
    advance(Math.max(SETTLING_FRAMES * count, WARM_UP_BATCHES * BATCH));
    return advance;
  });
  const means = fleets.map(() => 0);
  for (let batch = 0; batch < BATCHES; batch++) {
    fleets.forEach((advance, i) => (means[i] += advance(BATCH) / (BATCH * BATCHES)));
  }

  return COUNTS.map((count, i) => {
    const load = Number(((100 * count * means[i]) / FRAME_INTERVAL).toPrecision(2));
    const peers = [
      ...(i > 0 ? [`One tag: ${timesAsLong(means[0], means[i])}`] : []),
      ...(other
        ? [`One tag at ${other.name}: ${timesAsLong(means[COUNTS.length], means[i])}`]
        : []),
    ];
    return {
      work: `A tag's frame of four direct ranges, with ${count.toLocaleString('en')} ${count > 1 ? 'tags' : 'tag'} at 10 Hz`,
      measured: `mean ${formatTime(means[i])}; ${load} % of a core in all`,
      beside: peers.join('. '),
    };
  });
};
