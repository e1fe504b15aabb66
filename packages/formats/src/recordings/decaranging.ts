import { SPEED_OF_LIGHT, type Measurement, type RaisedCosinePulse } from '@mint-uwb/signal';
import type { ByteSource, OpenFile } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import type { DecaRangingEntry, Scene } from '../scene/scene';
import { counted } from '../text/wording';
import { readDecaRangingLog, type Accumulator, type Exchange } from './decaranging-log';
import { evenTimes } from './frame-times';
import type { FrameRecording, Timed } from './recording';
import { anchorsIn } from './response-files';

const SAMPLE_INTERVAL = 1 / 998.4e6;

/** In seconds: about DecaRanging's own pace. The tag stands still, so little depends on it. */
const DEFAULT_FRAME_INTERVAL = 1;

/** From a pulse's leading edge to its peak, in pulse durations: 0.36 m on the 499.2 MHz channels. */
const RISE = 0.6;

const NARROW = { duration: 1 / 499.2e6, rollOff: 0.5 };
/** Channels 4 and 7 are wider than the receiver, which passes about 900 MHz. */
const WIDE = { duration: 1 / 900e6, rollOff: 0.1 };

const CHANNEL_PULSES: Readonly<Record<number, RaisedCosinePulse | undefined>> = {
  1: { centerFrequency: 3494.4e6, ...NARROW },
  2: { centerFrequency: 3993.6e6, ...NARROW },
  3: { centerFrequency: 4492.8e6, ...NARROW },
  4: { centerFrequency: 3993.6e6, ...WIDE },
  5: { centerFrequency: 6489.6e6, ...NARROW },
  7: { centerFrequency: 6489.6e6, ...WIDE },
};

/** One link's log, ready for use. */
export interface Link {
  readonly file: string;
  readonly channel: number;
  readonly pulse: RaisedCosinePulse;
  /** Those whose accumulator is of no use have only their range. */
  readonly exchanges: readonly Exchange[];
  readonly warnings: readonly string[];
}

/** Frame n has the n-th exchange of each log that has so many. */
export async function openDecaRanging(
  scene: Scene,
  entry: DecaRangingEntry,
  open: OpenFile,
): Promise<Timed<FrameRecording>> {
  const { anchors, warnings } = anchorsIn(scene, entry.files);
  const links: Link[] = [];
  for (const id of anchors) links.push(await readLink(await open(entry.files[id])));
  const [first] = links;
  const other = links.find(({ channel }) => channel !== first.channel);
  if (other) {
    const reason = `it is on channel ${other.channel}, and ${first.file} on channel ${first.channel}`;
    throw new FormatError(other.file, `${reason}; the logs of a scene must share a channel`);
  }
  const frameCount = Math.max(...links.map(({ exchanges }) => exchanges.length));
  const times = evenTimes(frameCount, entry.frameInterval ?? DEFAULT_FRAME_INTERVAL);

  return {
    kind: 'decaranging',
    frameCount,
    span: times.span,
    pulse: scene.pulse ?? first.pulse,
    warnings: [...warnings, ...links.flatMap((link) => link.warnings)],
    async *frames() {
      for (let frame = 0; frame < frameCount; frame++) {
        const measurements = links.flatMap(({ exchanges, pulse }, n) =>
          exchanges[frame]?.range > 0 ? [measurementOf(anchors[n], exchanges[frame], pulse)] : [],
        );
        yield { time: times.at(frame), measurements };
      }
    },
  };
}

export async function readLink(source: ByteSource): Promise<Link> {
  const { channel, exchanges: logged, isCut } = await readDecaRangingLog(source);
  const pulse = CHANNEL_PULSES[channel];
  if (!pulse) throw new FormatError(source.name, `a DW1000 has no channel ${channel}`, 'header');

  const faults = new Map<string, number>();
  let previous: Accumulator | undefined;
  const exchanges = logged.map(({ range, accumulator }): Exchange => {
    const fault = range > 0 ? faultOf(accumulator, previous) : 'no usable range';
    previous = accumulator ?? previous;
    if (!fault) return { range, accumulator };
    faults.set(fault, (faults.get(fault) ?? 0) + 1);
    return { range };
  });
  const notes = [...faults].map(
    ([fault, count]) => `${counted(count, 'exchange')} of ${logged.length} had ${fault}`,
  );
  if (isCut) notes.push('the log ends in the middle of an exchange, which was left out');
  const warnings = notes.map((note) => `${source.name}: ${note}`);
  return { file: source.name, channel, pulse, exchanges, warnings };
}

function faultOf(accumulator?: Accumulator, previous?: Accumulator): string | undefined {
  if (!accumulator) return 'no accumulator, and gave only a range';
  const { re, im } = accumulator.values;
  if (re.every((value, n) => value === 0 && im[n] === 0)) {
    return 'an accumulator that is all zero, and gave only a range';
  }
  const isFrozen = previous && re.every((value, n) => value === previous.values.re[n]);
  return isFrozen ? 'an accumulator that did not change, and gave only a range' : undefined;
}

/** The leading edge stands for the range. Delays are set so that the first peak lies at that range. */
function measurementOf(
  anchor: string,
  { range, accumulator }: Exchange,
  pulse: RaisedCosinePulse,
): Measurement {
  if (!accumulator) return { kind: 'ranges', anchor, paths: 'direct', ranges: [range] };
  const { values, leadingEdge } = accumulator;
  return {
    kind: 'impulse-response',
    anchor,
    values: { re: values.re.slice(), im: values.im.slice() },
    startDelay: range / SPEED_OF_LIGHT - RISE * pulse.duration - leadingEdge * SAMPLE_INTERVAL,
    sampleInterval: SAMPLE_INTERVAL,
    directRange: range,
  };
}
