import { formatTrackRow, TRACK_CSV_HEADER } from '@mint-uwb/formats';
import type { Estimate } from '@mint-uwb/slam';

/** Rows are joined into one string by so many, which takes far less memory than one each. */
const ROWS_PER_BLOCK = 1000;
/** Keeps memory flat on a page that is left running: 5 hours at 10 Hz, in about 15 MB. */
const MOST_BLOCKS = 180;

/** One method's `track.csv`, which reaches further back than the timeline. */
export class TrackLog {
  /** The earliest rows, which are gone. */
  dropped = 0;
  private readonly blocks: string[] = [];
  private rows: string[] = [];

  add(estimate: Estimate): void {
    if (this.rows.push(formatTrackRow(estimate)) < ROWS_PER_BLOCK) return;
    this.blocks.push(this.rows.join(''));
    this.rows = [];
    if (this.blocks.length <= MOST_BLOCKS) return;
    this.blocks.shift();
    this.dropped += ROWS_PER_BLOCK;
  }

  get text(): string {
    return [TRACK_CSV_HEADER, ...this.blocks, ...this.rows].join('');
  }
}
