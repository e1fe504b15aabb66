import { associate } from '@mint-uwb/estimation';
import type { RangeFrom } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';

/** The first stage of discovery: it chains similar ranges from successive places. */
export class RangeGroups {
  private groups: RangeFrom[][] = [];

  constructor(
    private readonly size: number,
    private readonly height: number,
  ) {}

  /**
   * Extends each group by a range within `tolerance` metres of its last one, and ends those that
   * find none. Each other range starts a group. Returns the groups that are now full.
   */
  add(from: Point, ranges: readonly number[], tolerance: number): RangeFrom[][] {
    const lastRanges = this.groups.map((group) => group[group.length - 1].range);
    const groups = ranges.map((range): RangeFrom[] => [{ from, range, height: this.height }]);
    for (const { expected, measured } of associate(lastRanges, ranges, tolerance)) {
      groups[measured].unshift(...this.groups[expected]);
    }
    this.groups = groups.filter(({ length }) => length < this.size);
    return groups.filter(({ length }) => length >= this.size);
  }
}
