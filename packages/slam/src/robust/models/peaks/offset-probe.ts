import { searchPosition } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { Site } from '../../site/site';
import { OFFSET_PROBE } from '../../tuning';
import type { Link } from '../link';
import { predictPaths } from './predicted-paths';
import type { PredictedPath } from './predicted-paths';
import type { Scan } from './scan';

const { pitch, steps, frames, leastPaths, positionSigma, leastGain, gainPerMetre } = OFFSET_PROBE;
const OFFSETS = Array.from({ length: 2 * steps + 1 }, (_, i) => (i - steps) * pitch);

/**
 * Finds the range offsets of a sounder whose delays were not calibrated. Offsets of a few centimetres
 * are left to the joint estimate, but a larger one spoils the association before it can be estimated.
 */
export class OffsetProbe {
  private readonly frames: { position: Point; cues: PredictedPath[] }[] = [];
  private readonly shifts = new Map<Link, number>();
  private isDone = false;

  constructor(private readonly site: Site) {}

  /** Takes a frame with a trusted position. Returns whether the probe needed it. */
  observe(scans: readonly Scan[], position: Point): boolean {
    if (this.isDone) return false;
    const unlabelled = scans.filter(({ hasDirect }) => hasDirect);
    const cues = predictPaths(this.site, unlabelled, position, positionSigma ** 2).filter(
      ({ isMasked }) => !isMasked,
    );
    this.isDone = cues.length < leastPaths;
    if (this.isDone) return false;
    for (const { scan } of cues) this.shifts.set(scan.receiver.link, 0);
    if (this.frames.push({ position, cues }) === frames) this.conclude();
    return true;
  }

  /** Tries one offset for all anchors, as from a sounder's own delay, and then each anchor's cable. */
  private conclude(): void {
    const links = [...this.shifts.keys()];
    this.scan(links);
    if (links.length > 1) for (const link of links) this.scan([link]);
    for (const [{ offset }, shift] of this.shifts) {
      if (shift === 0) continue;
      offset.mean = offset.value += shift;
      offset.sigma = pitch;
    }
    this.frames.length = 0;
    this.isDone = true;
  }

  private scan(links: readonly Link[]): void {
    const before = this.shifts.get(links[0])!;
    const shiftAll = (shift: number): void => links.forEach((link) => this.shifts.set(link, shift));
    const scores = OFFSETS.map((shift) => {
      shiftAll(shift);
      return (
        this.meanFit() -
        (shift === before ? 0 : leastGain + gainPerMetre * Math.abs(shift - before))
      );
    });
    shiftAll(OFFSETS[scores.indexOf(Math.max(...scores))]);
  }

  private meanFit(): number {
    const variance = positionSigma ** 2;
    let sum = 0;
    for (const {
      position: [x, y],
      cues,
    } of this.frames) {
      const shifted = cues.map((cue) => ({
        ...cue,
        offset: cue.offset + this.shifts.get(cue.scan.receiver.link)!,
      }));
      sum += searchPosition({ x, y, xx: variance, xy: 0, yy: variance, logWeight: 0 }, shifted)[0]
        .logWeight;
    }
    return sum / frames;
  }
}
