import { complexBuffer, effectiveBandwidth, pulseDuration, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { ComplexBuffer, ImpulseResponse, Pulse } from '@mint-uwb/signal';
import { PulseTemplate } from '../extraction/pulse-template';
import { rangeVariance } from '../sinr/range-variance';
import { DiffuseFloor } from './diffuse-floor';
import { powerOf, refineOverlapping, subtractPeak } from './peak-set';
import type { Peak } from './peak-set';

export interface DetectedPath {
  /** In metres. */
  readonly range: number;
  /** From the path's own SINR, in square metres. */
  readonly variance: number;
  /** A linear magnitude, on the scale of the response. */
  readonly amplitude: number;
  /** The path's power over the local floor, less the floor's own share. */
  readonly sinr: number;
}

export interface PathDetectorOptions {
  /** The power over the local floor from which a peak is a path. Default 4. */
  readonly threshold?: number;
  /** Default 64. Those that stand highest above their floor are kept. */
  readonly maxPaths?: number;
}

/** Finds the paths of one link, frame after frame. */
export interface PathDetector {
  /** The paths in order of range. `elapsed` is the time since the link's last response, in seconds. */
  detect(response: ImpulseResponse, elapsed: number): DetectedPath[];
  /** The power of diffuse multipath and noise at a range, as of the last response. */
  floorAt(range: number): number;
}

/** The floor is averaged over this many metres to each side, and over at least two blocks. */
const FLOOR_REACH = 1;
/** In pulse durations. */
const BLOCK_LENGTH = 2;
/** Peaks closer than this many pulse durations pull at each other. */
const OVERLAP = 2;
/** Peaks closer than this many pulse durations cannot be told from one distorted pulse. */
const RESOLUTION = 0.7;
/** The share of a path's power that antennas and walls smear over its neighbourhood. */
const DISTORTION = 0.01;
/** Diffuse multipath rarely peaks this far above its mean power, so weaker peaks count as floor. */
const SPECULAR_RATIO = 7;

interface Workspace {
  readonly template: PulseTemplate;
  readonly floor: DiffuseFloor;
  readonly residual: ComplexBuffer;
  readonly power: Float64Array;
  readonly samplesPerPulse: number;
}

function createWorkspace(pulse: Pulse, samples: number, sampleInterval: number): Workspace {
  const samplesPerPulse = pulseDuration(pulse) / sampleInterval;
  const blockLength = Math.max(2, Math.round(BLOCK_LENGTH * samplesPerPulse));
  const reach = Math.max(
    2,
    Math.round(FLOOR_REACH / (blockLength * sampleInterval * SPEED_OF_LIGHT)),
  );
  return {
    template: new PulseTemplate(pulse, sampleInterval),
    floor: new DiffuseFloor(samples, blockLength, reach),
    residual: complexBuffer(samples),
    power: new Float64Array(samples),
    samplesPerPulse,
  };
}

/** Fills `power` from the residual, and returns its maximum. */
function measurePower({ residual: { re, im }, power }: Workspace): number {
  let strongest = 0;
  for (let i = 0; i < power.length; i++) {
    power[i] = re[i] * re[i] + im[i] * im[i];
    if (power[i] > strongest) strongest = power[i];
  }
  return strongest;
}

/** Takes the residual's maxima that stand above the floor out of it, strongest first. */
function collectPeaks(
  space: Workspace,
  floor: Float64Array,
  threshold: number,
  peaks: Peak[],
): void {
  const { power, residual, template, samplesPerPulse } = space;
  const least = (i: number): number => threshold * floor[Math.floor(i / space.floor.blockLength)];
  const maxima: number[] = [];
  for (let i = 1; i < power.length - 1; i++) {
    if (power[i] > power[i - 1] && power[i] >= power[i + 1] && power[i] > least(i)) maxima.push(i);
  }
  for (const i of maxima.sort((a, b) => power[b] - power[a])) {
    const left = residual.re[i] ** 2 + residual.im[i] ** 2;
    const isMasked = (peak: Peak): boolean => {
      const gap = Math.abs(peak.position - i) / samplesPerPulse;
      return gap < RESOLUTION || (gap < OVERLAP && left < DISTORTION * powerOf(peak));
    };
    if (left > least(i) && !peaks.some(isMasked)) peaks.push(subtractPeak(residual, template, i));
  }
  peaks.sort((a, b) => a.position - b.position);
  refineOverlapping(peaks, residual, template, OVERLAP * samplesPerPulse);
}

/**
 * Judges each peak against the diffuse floor around it rather than against the strongest peak, so a
 * late reflection that stands well above its floor is found and early clutter is not. Responses need
 * about three samples a pulse duration, as a pulse shaper gives them.
 */
export function createPathDetector(
  pulse: Pulse,
  { threshold = 4, maxPaths = 64 }: PathDetectorOptions = {},
): PathDetector {
  const bandwidth = effectiveBandwidth(pulse);
  let space: Workspace | undefined;
  let firstRange = 0;
  let spacing = 1;

  function detect(response: ImpulseResponse, elapsed: number): DetectedPath[] {
    const { values, sampleInterval } = response;
    if (
      space?.power.length !== values.re.length ||
      space.template.sampleInterval !== sampleInterval
    ) {
      space = createWorkspace(pulse, values.re.length, sampleInterval);
    }
    const { floor, power, residual, samplesPerPulse } = space;
    firstRange = response.startDelay * SPEED_OF_LIGHT;
    spacing = sampleInterval * SPEED_OF_LIGHT;
    residual.re.set(values.re);
    residual.im.set(values.im);
    const strongest = measurePower(space);
    if (!(strongest > 0)) return [];

    const guess = floor.guess(power, strongest);
    const peaks: Peak[] = [];
    // The second pass finds the paths that were only shoulders of stronger ones.
    for (let pass = 0; pass < 2; pass++) {
      collectPeaks(space, guess, threshold, peaks);
      measurePower(space);
    }
    // Each peak took the floor's own share of its place with it. That goes back.
    for (const peak of peaks) {
      const i = Math.round(peak.position);
      const level = guess[Math.floor(i / floor.blockLength)];
      power[i] +=
        samplesPerPulse * (powerOf(peak) < SPECULAR_RATIO * level ? powerOf(peak) : 1.5 * level);
    }
    floor.update(power, elapsed);

    const paths: DetectedPath[] = [];
    for (const peak of peaks) {
      const ratio = powerOf(peak) / floor.at(peak.position);
      if (ratio < threshold) continue;
      const sinr = Math.max(ratio - 1, ratio / 2);
      const range = firstRange + peak.position * spacing;
      paths.push({
        range,
        variance: rangeVariance(sinr, bandwidth),
        amplitude: Math.sqrt(powerOf(peak)),
        sinr,
      });
    }
    if (paths.length > maxPaths) paths.sort((a, b) => b.sinr - a.sinr).length = maxPaths;
    return paths.sort((a, b) => a.range - b.range);
  }

  function floorAt(range: number): number {
    const position = (range - firstRange) / spacing;
    return space && position >= 0 && position < space.power.length
      ? space.floor.at(position)
      : Infinity;
  }

  return { detect, floorAt };
}
