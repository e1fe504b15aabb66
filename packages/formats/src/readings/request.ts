import type { RangingSource } from '../scene/scene';

/** What is wanted of a file of ranges or differences, and what the scene says about it. */
export interface ReadingRequest extends Omit<RangingSource, 'file'> {
  readonly kind: 'ranges' | 'tdoa';
  /** The ids of the scene's anchors, or the one id of a file that holds one anchor's ranges. */
  readonly anchors: readonly string[];
  /** The file is one of `files`, so it need not name its anchor. */
  readonly isOneAnchor?: boolean;
}
