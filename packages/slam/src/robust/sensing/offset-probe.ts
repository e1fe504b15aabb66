import { searchPosition } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { Radio } from '../map/radio';
import type { Expect, Expectation } from './expectation';
import type { Link } from './link';

/** In metres: the offsets that are tried, up to a forgotten half metre of cable either way. */
const PITCH = 0.08;
const OFFSETS = Array.from({ length: 13 }, (_, i) => (i - 6) * PITCH);
/** The frames that are probed. The map waits for them, or its walls would soak the offset up. */
const FRAMES = 4;
/** Position and offset are three unknowns, so fewer expected paths than this cannot show an offset. */
const LEAST_PATHS = 5;
/** In metres: how far from the truth an offset can have led the tracker. */
const POSITION_SIGMA = 0.3;
/** In nepers a frame, and more for each metre: what an offset must gain over none. */
const LEAST_GAIN = 1;
const GAIN_PER_METRE = 5;

/**
 * Finds the range offsets of a sounder whose delays were not calibrated. Offsets of a few centimetres
 * are left to the joint estimate, but a larger one spoils the association before it can be estimated.
 */
export class OffsetProbe {
  private readonly frames: { position: Point; cues: Expectation[] }[] = [];
  private readonly shifts = new Map<Radio, number>();
  private isDone = false;

  constructor(private readonly expect: Expect) {}

  /** Takes a frame with a trusted position. Returns whether the probe needed it. */
  observe(links: readonly Link[], position: Point): boolean {
    if (this.isDone || links.length === 0) return false;
    const unlabelled = links.filter(({ labelled }) => !labelled);
    const cues = this.expect(unlabelled, position, POSITION_SIGMA ** 2).filter(
      ({ masked }) => !masked,
    );
    this.isDone = cues.length < LEAST_PATHS;
    if (this.isDone) return false;
    for (const { radio } of unlabelled) if (radio.place) this.shifts.set(radio, 0);
    if (this.frames.push({ position, cues }) === FRAMES) this.conclude();
    return true;
  }

  /** Tries one offset for all anchors, as from a sounder's own delay, and then each anchor's cable. */
  private conclude(): void {
    const radios = [...this.shifts.keys()];
    this.scan(radios);
    if (radios.length > 1) for (const radio of radios) this.scan([radio]);
    for (const [{ offset }, shift] of this.shifts) {
      if (shift === 0) continue;
      offset.priorMean = offset.value += shift;
      offset.priorSigma = PITCH;
    }
    this.frames.length = 0;
    this.isDone = true;
  }

  private scan(radios: readonly Radio[]): void {
    const before = this.shifts.get(radios[0])!;
    const shiftAll = (shift: number): void =>
      radios.forEach((radio) => this.shifts.set(radio, shift));
    const scores = OFFSETS.map((shift) => {
      shiftAll(shift);
      return (
        this.meanFit() -
        (shift === before ? 0 : LEAST_GAIN + GAIN_PER_METRE * Math.abs(shift - before))
      );
    });
    shiftAll(OFFSETS[scores.indexOf(Math.max(...scores))]);
  }

  private meanFit(): number {
    const variance = POSITION_SIGMA ** 2;
    let sum = 0;
    for (const {
      position: [x, y],
      cues,
    } of this.frames) {
      const shifted = cues.map((cue) => ({
        ...cue,
        offset: cue.offset + this.shifts.get(cue.link.radio)!,
      }));
      sum += searchPosition({ x, y, xx: variance, xy: 0, yy: variance, logWeight: 0 }, shifted)[0]
        .logWeight;
    }
    return sum / FRAMES;
  }
}
