import { createPathDetector } from '@mint-uwb/estimation';
import type { DetectedPath, PathDetector } from '@mint-uwb/estimation';
import {
  createPulseShaper,
  effectiveBandwidth,
  pulseDuration,
  SPEED_OF_LIGHT,
} from '@mint-uwb/signal';
import type {
  FrequencyResponse,
  ImpulseResponse,
  Measurement,
  Pulse,
  PulseShaper,
  RangeSet,
} from '@mint-uwb/signal';
import type { Radio } from '../map/radio';
import { ANY_LEVEL_DENSITY, earliestStrongPath, FAINT_DETECTION } from './link';
import type { Link, Path } from './link';

/** The power over the floor from which a peak is a path. Diffuse multipath passes it every other metre, and glass half the time. */
const THRESHOLD = 3;
/** Peaks a metre from furniture, floor and ceiling, and the exponent of the tail of their powers. */
const SPECULAR_CLUTTER = 0.25;
const CLUTTER_TAIL = 0.8;
/** Just behind the direct path there are this many more of them, fading over so many metres. */
const EARLY_CLUTTER = 1;
const EARLY_LENGTH = 2.5;
/** The bound on a range's variance is for an ideal estimator on a known floor. This is the allowance. */
const EFFICIENCY = 1.5;
/** In pulse lengths: what distortion by antennas and walls leaves of even the strongest path. */
const LEAST_SIGMA = 0.02;
/** In metres: two-way ranging, and a range of which nothing is said. Residuals can raise both. */
const DEFAULT_SIGMA = 0.05;
/** Gross errors a metre among labelled direct ranges: a few per cent, spread over some metres. */
const OUTLIER_DENSITY = 0.01;
/** In frames: the memory of the clutter rate among unlabelled ranges. */
const CLUTTER_MEMORY = 30;
/** A DW1000 rings after a strong path: lobes start at this share of its amplitude and fade over so many metres. */
const RINGING_LEVEL = 0.7;
const RINGING_LENGTH = 2.5;

function directPath(range: number, sigma = DEFAULT_SIGMA): Path {
  return {
    range,
    variance: sigma * sigma,
    level: NaN,
    clutter: OUTLIER_DENSITY,
    faintness: FAINT_DETECTION,
    isDirect: true,
    claimed: 0,
  };
}

/** The density of ln(amplitude) of a path at the threshold: Rice's, which is nearly normal there. */
function faintDensity(ratio: number): number {
  return Math.sqrt(ratio / Math.PI) * Math.exp(-((Math.sqrt(ratio) - Math.sqrt(THRESHOLD)) ** 2));
}

function isRinging(path: DetectedPath, all: readonly DetectedPath[]): boolean {
  return all.some(
    ({ range, amplitude }) =>
      range < path.range &&
      path.amplitude < RINGING_LEVEL * amplitude * Math.exp((range - path.range) / RINGING_LENGTH),
  );
}

/** Turns one anchor's measurements into links. */
export class LinkReader {
  /** The last response, shaped. */
  response?: ImpulseResponse;
  private front?: { shaper: PulseShaper; detector: PathDetector; length: number; peakRate: number };
  private last?: Link;
  private lastTime = -Infinity;
  private falseRanges = 2;
  private farthest = 10;

  constructor(
    private readonly radio: Radio,
    private readonly pulse?: Pulse,
  ) {}

  read(measurement: Measurement, time: number): Link {
    this.response = undefined;
    const link =
      measurement.kind === 'ranges'
        ? this.readRanges(measurement)
        : this.readResponse(measurement, time);
    this.lastTime = time;
    const first = earliestStrongPath(link);
    if (this.radio.gainCount === 0 && first && Number.isFinite(first.level)) {
      // Until the direct path is identified, the first strong one stands in for it.
      this.radio.gain = first.level + Math.log(Math.max(first.range, 0.3));
    }
    return (this.last = link);
  }

  private readRanges({
    paths: kind,
    ranges,
    amplitudes,
    rangeSigma = DEFAULT_SIGMA,
  }: RangeSet): Link {
    const labelled = kind === 'direct';
    for (const range of ranges)
      this.farthest = Math.max(this.farthest * (1 - 1e-4), Math.min(range, 2 * this.farthest));
    if (this.last) {
      const unexplained = this.last.paths.reduce((sum, { claimed }) => sum + 1 - claimed, 0);
      this.falseRanges += (Math.max(0.3, unexplained) - this.falseRanges) / CLUTTER_MEMORY;
    }
    const clutter = this.falseRanges / this.farthest;
    const paths = ranges.map((range, i): Path => {
      if (labelled) return directPath(range, rangeSigma);
      const level = amplitudes?.[i] ? Math.log(amplitudes[i]) : NaN;
      return {
        range,
        variance: rangeSigma * rangeSigma,
        level,
        clutter,
        faintness: FAINT_DETECTION,
        isDirect: false,
        claimed: 0,
      };
    });
    paths.sort((a, b) => a.range - b.range);
    return { radio: this.radio, paths, directOnly: labelled, labelled, resolution: 0 };
  }

  private readResponse(measurement: FrequencyResponse | ImpulseResponse, time: number): Link {
    const pulse = this.pulse!;
    const { shaper, detector, length, peakRate } = (this.front ??= {
      shaper: createPulseShaper(pulse),
      detector: createPathDetector(pulse, { threshold: THRESHOLD }),
      length: pulseDuration(pulse) * SPEED_OF_LIGHT,
      peakRate: (2 * Math.sqrt(Math.PI) * effectiveBandwidth(pulse)) / SPEED_OF_LIGHT,
    });
    const response = (this.response = shaper.shape(measurement));
    let detected = detector.detect(response, time - this.lastTime);
    const directRange =
      measurement.kind === 'impulse-response' ? measurement.directRange : undefined;

    if (directRange !== undefined) {
      detected = detected.filter(
        (path, _, all) => path.range > directRange + 1.5 * length && !isRinging(path, all),
      );
    }
    const leastVariance =
      directRange === undefined ? (LEAST_SIGMA * length) ** 2 : (length / 3) ** 2;

    const onset = detected.reduce(
      (a, b) => (b.amplitude > a.amplitude ? b : a),
      detected[0],
    )?.range;
    const paths = detected.map(({ range, variance, amplitude, sinr }): Path => {
      // Maxima of the diffuse floor, by Rice's rate of level crossings, and a heavy tail. Both per neper.
      const ratio = sinr + 1;
      const diffuse = peakRate * Math.sqrt(ratio) * (2 * ratio - 1) * Math.exp(-ratio);
      const rate =
        SPECULAR_CLUTTER + EARLY_CLUTTER * Math.exp(-Math.abs(range - onset) / EARLY_LENGTH);
      const specular = 2 * CLUTTER_TAIL * rate * (THRESHOLD / ratio) ** CLUTTER_TAIL;
      return {
        range,
        variance: EFFICIENCY * variance + leastVariance,
        level: Math.log(amplitude),
        sinr,
        clutter: (diffuse + specular) / ANY_LEVEL_DENSITY,
        faintness: faintDensity(ratio) / ANY_LEVEL_DENSITY,
        isDirect: false,
        claimed: 0,
      };
    });
    if (directRange !== undefined) paths.unshift(directPath(directRange));

    const firstRange = response.startDelay * SPEED_OF_LIGHT;
    const levels: number[] = [];
    for (let floor; (floor = detector.floorAt(firstRange + levels.length + 0.5)) < Infinity;) {
      levels.push(Math.log(THRESHOLD * floor) / 2);
    }
    const labelled = directRange !== undefined;
    return {
      radio: this.radio,
      paths,
      directOnly: false,
      labelled,
      resolution: length,
      thresholds: { firstRange, levels },
    };
  }
}
