import type { Frame } from '@mint-uwb/signal';
import type { Diagnosis } from '../../tracker';
import { INTEGRITY } from '../tuning';

const MIXED: Diagnosis = {
  cause: 'several-tags',
  message:
    "The ranges keep jumping between the same few places, as if they were several tags': add a tag column, or keep one tag's rows.",
};

/** Watches one tag's direct ranges for the rows of others: each range is far from the last, and near an earlier one. */
export class MixedTags {
  diagnosis?: Diagnosis;
  private readonly links = new Map<string, { recent: number[]; returns: number }>();

  observe({ measurements }: Frame): void {
    for (const measurement of measurements) {
      if (measurement.kind !== 'ranges' || measurement.paths !== 'direct') continue;
      const link = this.links.get(measurement.anchor) ?? { recent: [], returns: 0 };
      this.links.set(measurement.anchor, link);
      for (const range of measurement.ranges) {
        const isNear = (other: number): boolean => Math.abs(range - other) < INTEGRITY.chipMiss;
        link.returns = !isNear(link.recent[0]) && link.recent.some(isNear) ? link.returns + 1 : 0;
        link.recent.unshift(range);
        if (link.recent.length > INTEGRITY.mostMixed) link.recent.pop();
      }
      if (link.returns < INTEGRITY.returns) continue;
      // One link does this by itself when its first path comes and goes.
      const jumping = [...this.links.values()].filter(
        ({ returns }) => returns >= INTEGRITY.returns,
      );
      if (jumping.length > 1 && 2 * jumping.length >= this.links.size) this.diagnosis = MIXED;
    }
  }
}
