import { createTrackCsv, type TrackCsv } from '@mint-uwb/formats';
import type { Estimate } from '@mint-uwb/slam';

/** Rows are joined into one string by so many, which takes far less memory than one each. */
const ROWS_PER_BLOCK = 1000;
/** Keeps memory flat on a page that is left running: 5 hours at 10 Hz, in about 15 MB. */
const MOST_BLOCKS = 180;

/** One method's `track.csv`, which reaches further back than the timeline. */
export class TrackLog {
  /** The earliest rows, which are gone. */
  dropped = 0;
  private hasTags = false;
  private table: TrackCsv;
  private blocks: string[] = [];
  private rows: string[] = [];

  constructor(private readonly hasHeight: boolean) {
    this.table = createTrackCsv({ height: hasHeight });
  }

  add(estimate: Estimate): void {
    if (estimate.tag !== undefined && !this.hasTags) this.addTagColumn();
    if (this.rows.push(this.table.formatRow(estimate)) < ROWS_PER_BLOCK) return;
    this.blocks.push(this.rows.join(''));
    this.rows = [];
    if (this.blocks.length <= MOST_BLOCKS) return;
    this.blocks.shift();
    this.dropped += ROWS_PER_BLOCK;
  }

  get text(): string {
    return [this.table.header, ...this.blocks, ...this.rows].join('');
  }

  /** A stream may name its first tag late. */
  private addTagColumn(): void {
    this.hasTags = true;
    this.table = createTrackCsv({ height: this.hasHeight, tag: true });
    const widen = (text: string): string => text.replaceAll('\n', ',\n');
    [this.blocks, this.rows] = [this.blocks.map(widen), this.rows.map(widen)];
  }
}
