import { SignalError, type ComplexBuffer } from '@mint-uwb/signal';
import * as z from 'zod';
import { calibrate } from './calibrate';
import { CalibrationError, type Calibration } from './calibration';

const FORMAT = 'mint-uwb-calibration';
const VERSION = 1;

interface StoredPeriod {
  readonly re: readonly number[];
  readonly im: readonly number[];
}

/** A calibration as it is stored in JSON. The fields are those of `Calibration`. */
export interface CalibrationFile {
  readonly format: 'mint-uwb-calibration';
  readonly version: 1;
  readonly order: number;
  readonly clock: number;
  readonly carrier: number;
  readonly channels: readonly {
    readonly extraDelay: number;
    readonly through: StoredPeriod;
    readonly crosstalk: StoredPeriod;
  }[];
}

function fileSchema(): z.ZodType<CalibrationFile> {
  const period = z.strictObject({ re: z.array(z.number()), im: z.array(z.number()) });
  return z.strictObject({
    format: z.literal(FORMAT, 'this is not a calibration file'),
    version: z.literal(VERSION, `this program reads version ${VERSION} only`),
    order: z.int().min(2).max(16),
    clock: z.number().positive(),
    carrier: z.number().nonnegative(),
    channels: z
      .array(z.strictObject({ extraDelay: z.number(), through: period, crosstalk: period }))
      .min(1),
  });
}

/** Plain data for `JSON.stringify`. It loses no digit. */
export function toCalibrationFile(calibration: Calibration): CalibrationFile {
  const { order, clock, carrier } = calibration;
  const store = ({ re, im }: ComplexBuffer): StoredPeriod => ({ re: [...re], im: [...im] });
  const channels = calibration.channels.map(({ extraDelay, through, crosstalk }) => ({
    extraDelay,
    through: store(through),
    crosstalk: store(crosstalk),
  }));
  return { format: FORMAT, version: VERSION, order, clock, carrier, channels };
}

/** Reads the text of a calibration file, with every check of `calibrate`. Errors begin with `name`. */
export function parseCalibrationFile(text: string, name = 'calibration file'): Calibration {
  try {
    return fromFile(validate(JSON.parse(text.replace(/^\uFEFF/, ''))));
  } catch (cause) {
    if (cause instanceof SyntaxError) {
      throw new CalibrationError(`${name}: not JSON: ${cause.message}`, { cause });
    }
    if (cause instanceof CalibrationError || cause instanceof SignalError) {
      throw new CalibrationError(`${name}: ${cause.message}`, { cause });
    }
    throw cause;
  }
}

function validate(data: unknown): CalibrationFile {
  const result = fileSchema().safeParse(data);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new CalibrationError(path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message);
}

function fromFile({ order, clock, carrier, channels }: CalibrationFile): Calibration {
  const load = ({ re, im }: StoredPeriod): ComplexBuffer => ({
    re: Float64Array.from(re),
    im: Float64Array.from(im),
  });
  return calibrate({
    order,
    clock,
    carrier,
    through: [channels.map((channel) => load(channel.through))],
    crosstalk: [channels.map((channel) => load(channel.crosstalk))],
    extraDelay: channels.map((channel) => channel.extraDelay),
  });
}
