import { distance } from '@mint-uwb/geometry';
import type { Anchor } from '@mint-uwb/geometry';
import type { Frame, Measurement } from '@mint-uwb/signal';
import type { Diagnosis, Estimate } from '../../tracker';
import { INTEGRITY } from '../tuning';

interface History {
  range: number;
  repeats: number;
  /** When the range last changed, and how many in a row were absurd. */
  changed: number;
  absurd: number;
  /** The distance from the tracked position when it began to repeat. */
  distance?: number;
}

const rangeOf = (measurement: Measurement): number | undefined =>
  measurement.kind === 'ranges' && measurement.paths === 'direct'
    ? measurement.ranges[0]
    : undefined;

/** Watches one tag's direct ranges for an anchor that repeats itself or reports nonsense. */
export class StuckAnchors {
  readonly diagnoses = new Map<string, Diagnosis>();
  private readonly histories = new Map<string, History>();
  private lastChange = -Infinity;

  constructor(private readonly anchors: readonly Anchor[]) {}

  /** Leaves out a range that has kept its value while others changed: at best it says nothing new. */
  screen(frame: Frame): Frame {
    for (const measurement of frame.measurements) {
      const range = rangeOf(measurement);
      if (range === undefined) continue;
      const history = this.histories.get(measurement.anchor) ?? {
        range: NaN,
        repeats: 0,
        changed: 0,
        absurd: 0,
      };
      this.histories.set(measurement.anchor, history);
      history.repeats = range === history.range ? history.repeats + 1 : 0;
      if (history.repeats === 0)
        [history.range, history.changed, this.lastChange] = [range, frame.time, frame.time];
    }
    const measurements = frame.measurements.filter(
      ({ anchor }) => !this.isStale(this.histories.get(anchor)),
    );
    return measurements.length < frame.measurements.length ? { ...frame, measurements } : frame;
  }

  /** Takes the frame as it was before `screen`. */
  observe({ measurements }: Frame, { status, fix }: Estimate): void {
    for (const { anchor: id } of status === 'tracking' && fix ? measurements : []) {
      const history = this.histories.get(id);
      const anchor = history && this.anchors.find((other) => other.id === id);
      if (!history || !anchor?.position) continue;
      const now = distance(anchor.position, fix!.position);
      if (history.repeats === 0) history.distance = now;
      const isAbsurd =
        Math.abs(history.range - (anchor.rangeOffset ?? 0) - now) > INTEGRITY.absurd + now;
      history.absurd = isAbsurd ? history.absurd + 1 : 0;
      const isStuck =
        this.isStale(history) && Math.abs(now - (history.distance ?? now)) > INTEGRITY.stuckWay;
      if (this.diagnoses.has(id) || !(isStuck || history.absurd > INTEGRITY.absurdCount)) continue;
      const fault = isStuck
        ? 'repeats its last range while the tag moves'
        : `reports ranges such as ${history.range} m, which cannot be true`;
      this.diagnoses.set(id, {
        cause: 'stuck-anchor',
        anchor: id,
        message: `${id} ${fault}, and these are ignored: check or restart it.`,
      });
    }
  }

  private isStale(history?: History): boolean {
    return (
      history !== undefined &&
      history.repeats >= INTEGRITY.repeats &&
      history.changed < this.lastChange &&
      this.isBusy()
    );
  }

  /** Whether most links change. Those of a tag that stands may all repeat, for a kit that rounds. */
  private isBusy(): boolean {
    const changing = [...this.histories.values()].filter(
      ({ repeats }) => repeats < INTEGRITY.repeats,
    );
    return 2 * changing.length >= this.histories.size;
  }
}
