import type { Anchor } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import { createComplaintLog } from './complaint-log';
import { createKitAnchors } from './kit-anchors';
import type { Report } from './report';
import { createReportDecoder, type DecoderOptions, type ReportDecoder } from './report-decoder';
import { createRoundTimer, type RoundTiming } from './round-times';
import { createAnchorChoice, createTagChoice } from './selection';
import { createSteadyClock } from './steady-clock';
import { createUnitCheck, type Units } from './unit-checks';

/** After this many records, or bytes of an unknown format, with no frame, the user hears why. */
const [FRUITLESS_RECORDS, FRUITLESS_BYTES] = [30, 16_384];

export interface StreamOptions extends DecoderOptions, Units {
  /** For messages: `standard input`, or a port's name. */
  readonly source: string;
  /** Without them, the anchors are those that the kit reports. */
  readonly anchors?: readonly Anchor[];
  readonly tag?: string;
  /** How to choose another tag. */
  readonly tagAdvice: string;
  readonly timing: RoundTiming;
  /** For ranges that state none. */
  readonly rangeSigma?: number;
  readonly warn: (message: string) => void;
}

export interface StreamFrame extends Frame {
  readonly tag?: string;
  /** The anchors as now known, if they come from the kit. A new array means a change. */
  readonly anchors?: readonly Anchor[];
}

/** Bytes of JSON lines or of any kit, to checked frames of one tag. Times are in seconds. */
export interface StreamReader {
  /** An empty piece lets time pass. It throws an `InputError` only for ranges in a wrong unit. */
  push(bytes: Uint8Array, arrival: number): StreamFrame[];
  /** What follows does not continue what came before, as after an unplugged cable. */
  interrupt(): void;
  end(arrival: number): StreamFrame[];
  /** Reports and counts a frame that the tracker has refused. */
  skip(place: string, cause: string): void;
  readonly format: ReportDecoder['format'];
  /** How many lines or records were understood. */
  readonly records: number;
  /** How many were left out as malformed, in whole or in part. */
  readonly skipped: number;
  /** Why no frame has come, if none has. */
  whyEmpty(): string | undefined;
}

export function createStreamReader(options: StreamOptions): StreamReader {
  const complaints = createComplaintLog(options.source, options.warn);
  const tags = createTagChoice(options.tag, options.tagAdvice, complaints);
  const selectAnchors = createAnchorChoice(complaints);
  const units = createUnitCheck(options.source, options, complaints);
  const clock = createSteadyClock(complaints);
  const timeRounds = createRoundTimer(options.timing);
  const own = createKitAnchors();
  let decoder = createReportDecoder(options, complaints);
  const count = { bytes: 0, records: 0, measured: 0, frames: 0, damagedBefore: 0 };
  let format: ReportDecoder['format'];

  function read(bytes: Uint8Array | undefined, arrival: number): StreamFrame[] {
    const decoded = decoder.read(bytes, arrival);
    format = decoder.format ?? format;
    count.bytes += bytes?.length ?? 0;
    count.records += decoded.length;
    const reports = timeRounds(decoded.filter(tags.keeps), arrival).flatMap((report) => {
      if (format === 'json') return clock.take(units.convert(report), arrival);
      if (report.measurements.length > 0) return clock.take(report, arrival);
      own.learn(report.anchors);
      return [];
    });
    const frames = [...reports, ...clock.wait(bytes ? arrival : Infinity)].flatMap(toFrame);
    count.frames += frames.length;
    return frames;
  }

  function toFrame(report: Report): StreamFrame[] {
    const { time, tag } = report;
    const isKit = format !== 'json';
    count.measured += report.measurements.length;
    own.learn(report.anchors);
    const anchors = options.anchors ?? own.anchors;
    if (!options.anchors && !own.areApart) return [];
    const ids = anchors.map(({ id }) => id);
    const measurements = selectAnchors(report.measurements, ids, isKit).map((each) =>
      each.kind === 'ranges'
        ? { ...each, rangeSigma: each.rangeSigma ?? options.rangeSigma }
        : each,
    );
    // In the scene's order, as a recording of them is read.
    if (isKit) measurements.sort((a, b) => ids.indexOf(a.anchor) - ids.indexOf(b.anchor));
    const odometry = report.odometry.map((step) => ({ time, ...step }));
    const isAllStray = measurements.length === 0 && report.measurements.length > 0;
    if (isAllStray && odometry.length === 0) return [];
    return [
      {
        time,
        measurements,
        ...(odometry.length > 0 && { odometry }),
        ...(tag !== undefined && { tag }),
        ...(!options.anchors && { anchors }),
      },
    ];
  }

  function whyEmpty(): string | undefined {
    if (count.frames > 0) return undefined;
    if (count.bytes === 0) return 'it is empty';
    if (!format) {
      const expected = options.kit
        ? `no output of ${options.kit.name}`
        : "neither JSON lines nor a known kit's output";
      return `it is ${expected}${decoder
        .remarks()
        .map((remark) => ` (${remark})`)
        .join('')}`;
    }
    if (count.measured > 0) {
      if (options.anchors) return 'none of its anchors is in the scene';
      return own.anchors.length > 0
        ? 'the kit has all its anchors in one place; set their positions, or give a scene'
        : 'it does not say where the anchors are; give a scene with their positions';
    }
    if (tags.absence() || format === 'json') return tags.absence() ?? 'no line was usable';
    const untracked = [...decoder.untracked].join(' and ');
    const reason = untracked
      ? `It holds ${untracked}, and only a kit's ranges are tracked live.`
      : format.advice;
    return `it is the output of ${format.name}. ${reason ?? 'It holds no ranges.'}`;
  }

  return {
    push(bytes, arrival) {
      const isFruitless = format
        ? count.records >= FRUITLESS_RECORDS
        : count.bytes >= FRUITLESS_BYTES;
      const frames = read(bytes, arrival);
      const reason = isFruitless && whyEmpty();
      if (reason) complaints.warn(`nothing to track so far: ${reason}`);
      return frames;
    },
    interrupt() {
      count.damagedBefore += decoder.damaged;
      decoder = createReportDecoder(options, complaints);
    },
    end(arrival) {
      const frames = read(undefined, arrival);
      units.end();
      if (decoder.format && decoder.format !== 'json') decoder.remarks().forEach(complaints.warn);
      return frames;
    },
    skip: complaints.skip,
    get format() {
      return format;
    },
    get records() {
      return count.records;
    },
    get skipped() {
      return complaints.skipped + count.damagedBefore + decoder.damaged;
    },
    whyEmpty,
  };
}
