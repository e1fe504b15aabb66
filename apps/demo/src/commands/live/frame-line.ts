import type { ComplexBuffer, Frame, Measurement } from '@mint-uwb/signal';
import * as z from 'zod';
import { InputError } from '../../cli/errors';

const range = z.number().nonnegative();
const samples = { re: z.array(z.number()).min(2), im: z.array(z.number()).min(2) };

const RESPONSE = z.union(
  [
    z.strictObject({ ...samples, startFrequency: range, frequencyStep: z.number().positive() }),
    z.strictObject({
      ...samples,
      startDelay: z.number(),
      sampleInterval: z.number().positive(),
      directRange: range.optional(),
    }),
  ],
  'expected the lists re and im, with startFrequency and frequencyStep or with startDelay and sampleInterval',
);

/** Other keys are ignored, so that a kit's own fields can stay in its lines. */
const LINE = z.object({
  version: z.literal(1, 'this program reads version 1 only').optional(),
  time: z.number().optional(),
  ranges: z
    .record(z.string(), z.union([range, z.array(range), z.null()], 'expected metres, 0 or more'))
    .optional(),
  amplitudes: z.record(z.string(), z.array(range)).optional(),
  rangeSigma: z.number().positive().optional(),
  responses: z.record(z.string(), RESPONSE).optional(),
  odometry: z.object({ distance: z.number(), turn: z.number() }).optional(),
});

type Line = z.infer<typeof LINE>;

export interface LineContext {
  readonly anchors: readonly string[];
  /** The time of a line that has none, in seconds. */
  readonly arrival: number;
  /** For a line that has none. */
  readonly rangeSigma?: number;
}

/** The frame on one line of JSON. Anything else is an `InputError` that gives the cause. */
export function parseFrameLine(text: string, context: LineContext): Frame {
  const line = validate(text);
  if (!line.ranges && !line.responses && !line.odometry) {
    throw new InputError('it has none of "ranges", "responses" and "odometry"');
  }
  const named = [...Object.keys(line.ranges ?? {}), ...Object.keys(line.responses ?? {})];
  for (const [index, anchor] of named.entries()) {
    if (!context.anchors.includes(anchor)) {
      throw new InputError(
        `the scene has no anchor "${anchor}", only ${context.anchors.join(', ')}`,
      );
    }
    if (named.indexOf(anchor) < index) {
      throw new InputError(`"${anchor}" has both ranges and a response`);
    }
  }
  const { time = context.arrival, odometry } = line;
  const measurements = [...rangesOf(line, context), ...responsesOf(line)];
  return odometry
    ? { time, measurements, odometry: [{ time, ...odometry }] }
    : { time, measurements };
}

function validate(text: string): Line {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw new InputError('it is not JSON');
  }
  const result = LINE.safeParse(data);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message);
}

/** A number is the direct path, a list holds unlabelled paths, and null is a missed range. */
function rangesOf(line: Line, context: LineContext): Measurement[] {
  const { rangeSigma = context.rangeSigma } = line;
  const amplitudesOf = new Map(Object.entries(line.amplitudes ?? {}));
  return Object.entries(line.ranges ?? {}).flatMap(([anchor, value]): Measurement[] => {
    if (value === null) return [];
    const ranges = [value].flat();
    const amplitudes = amplitudesOf.get(anchor);
    if (amplitudes && amplitudes.length !== ranges.length) {
      throw new InputError(
        `amplitudes.${anchor}: expected ${ranges.length} values, one for each range`,
      );
    }
    const paths = Array.isArray(value) ? 'multipath' : 'direct';
    return [{ kind: 'ranges', anchor, paths, ranges, amplitudes, rangeSigma }];
  });
}

function responsesOf(line: Line): Measurement[] {
  return Object.entries(line.responses ?? {}).map(([anchor, { re, im, ...axis }]) => {
    if (re.length !== im.length) {
      throw new InputError(`responses.${anchor}: re has ${re.length} values, but im ${im.length}`);
    }
    const values: ComplexBuffer = { re: Float64Array.from(re), im: Float64Array.from(im) };
    return 'startFrequency' in axis
      ? { kind: 'frequency-response', anchor, values, ...axis }
      : { kind: 'impulse-response', anchor, values, ...axis };
  });
}
