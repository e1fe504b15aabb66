import { complexBuffer, effectiveBandwidth, pulseDuration, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { ComplexBuffer, ImpulseResponse, Pulse } from '@mint-uwb/signal';
import { PulseTemplate } from '../extraction/pulse-template';
import { rangeVariance } from '../sinr/range-variance';
import { DiffuseFloor } from './diffuse-floor';
import { measurePeak, powerOf, refineOverlapping, subtractPeak } from './peak-set';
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

/** The samples at which the power peaks above `threshold` times its block's floor, strongest first. */
function findMaxima(
  { power, floor: { blockLength } }: Workspace,
  floor: Float64Array,
  threshold: number,
): number[] {
  const maxima: number[] = [];
  for (let block = 0; block < floor.length; block++) {
    const least = threshold * floor[block];
    const end = Math.min(power.length - 1, (block + 1) * blockLength);
    for (let i = Math.max(1, block * blockLength); i < end; i++) {
      if (power[i] > least && power[i] > power[i - 1] && power[i] >= power[i + 1]) maxima.push(i);
    }
  }
  return maxima.sort((a, b) => power[b] - power[a]);
}

/**
 * Takes the residual's maxima that are strong, or that overlap a strong one, out of it and adds them
 * to `peaks`. Returns the other maxima, which disturb nothing and stay in as part of the floor.
 */
function collectPeaks(
  space: Workspace,
  floor: Float64Array,
  threshold: number,
  peaks: Peak[],
): Peak[] {
  const { residual, template, samplesPerPulse } = space;
  const known = peaks.length;
  const lone: Peak[] = [];
  for (const i of findMaxima(space, floor, threshold)) {
    const power = residual.re[i] ** 2 + residual.im[i] ** 2;
    const ratio = power / floor[Math.floor(i / space.floor.blockLength)];
    let overlaps = false;
    let isMasked = ratio <= threshold;
    for (let k = 0; k < peaks.length && !isMasked; k++) {
      const gap = Math.abs(peaks[k].position - i) / samplesPerPulse;
      if (gap >= OVERLAP) continue;
      overlaps = true;
      isMasked = gap < RESOLUTION || power < DISTORTION * powerOf(peaks[k]);
    }
    if (isMasked) continue;
    if (overlaps || ratio > SPECULAR_RATIO) peaks.push(subtractPeak(residual, template, i));
    else lone.push(measurePeak(residual, template, i));
  }
  if (peaks.length > known) {
    peaks.sort((a, b) => a.position - b.position);
    refineOverlapping(peaks, residual, template, OVERLAP * samplesPerPulse);
  }
  return lone;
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
    // Strong peaks go first. Without them, their shoulders and the weak peaks stand free.
    collectPeaks(space, guess, Math.max(threshold, SPECULAR_RATIO), peaks);
    measurePower(space);
    const lone = collectPeaks(space, guess, threshold, peaks);
    measurePower(space);
    // Each peak took the floor's own share of its place with it. That goes back.
    for (const peak of peaks) {
      const i = Math.round(peak.position);
      const level = guess[Math.floor(i / floor.blockLength)];
      power[i] +=
        samplesPerPulse * (powerOf(peak) < SPECULAR_RATIO * level ? powerOf(peak) : 1.5 * level);
    }
    floor.update(power, elapsed);

    const paths: DetectedPath[] = [];
    for (const peak of peaks.concat(lone)) {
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
