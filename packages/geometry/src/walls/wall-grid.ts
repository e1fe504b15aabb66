import type { Wall } from '../floor-plan';
import { checkWalls } from '../limits';
import { type Bounds, COINCIDENT, planBounds } from '../points';

/** Enough that most cells of a room are empty, and few enough to build in microseconds. */
const CELLS_PER_WALL = 4;
const MIN_CELLS = 256;

/**
 * Walls sorted into square cells. A particle's step usually stays in one empty cell, which makes
 * this several times quicker than a tree. Searches write to `found` and allocate nothing.
 */
export class WallGrid {
  readonly bounds: Bounds;
  readonly cellSize: number;
  /** x and y of `from`, then of `to`, for each wall. */
  readonly ends: Float64Array;
  /** The walls of the latest search. */
  readonly found: Int32Array;

  private readonly columns: number;
  private readonly rows: number;
  /** Cell c holds `entries[starts[c]]` up to, and without, `entries[starts[c + 1]]`. */
  private readonly starts: Int32Array;
  private readonly entries: Int32Array;
  private readonly lastSearchOf: Float64Array;
  private search = 0;
  private count = 0;

  constructor(walls: readonly Wall[]) {
    checkWalls(walls);
    this.bounds = planBounds({ walls });
    const width = this.bounds.max[0] - this.bounds.min[0];
    const height = this.bounds.max[1] - this.bounds.min[1];
    const cells = Math.max(MIN_CELLS, CELLS_PER_WALL * walls.length);
    this.cellSize =
      Math.max(Math.sqrt(width / cells) * Math.sqrt(height), width / cells, height / cells) || 1;
    this.columns = Math.floor(width / this.cellSize) + 1;
    this.rows = Math.floor(height / this.cellSize) + 1;
    this.ends = new Float64Array(4 * walls.length);
    walls.forEach(({ from, to }, wall) =>
      this.ends.set([from[0], from[1], to[0], to[1]], 4 * wall),
    );
    this.found = new Int32Array(walls.length);
    this.lastSearchOf = new Float64Array(walls.length);

    // A counting sort: sum the cells' sizes to their ends, then fill each cell from its end.
    const starts = new Int32Array(this.columns * this.rows + 1);
    this.forEachCellOfEachWall((cell) => starts[cell]++);
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    const entries = new Int32Array(starts[starts.length - 1]);
    this.forEachCellOfEachWall((cell, wall) => (entries[--starts[cell]] = wall));
    this.starts = starts;
    this.entries = entries;
  }

  /** Finds the walls in the cells along a segment, and returns their number. */
  searchSegment(ax: number, ay: number, bx: number, by: number): number {
    this.beginSearch();
    this.forEachRowOfSegment(ax, ay, bx, by, this.collect);
    return this.count;
  }

  /** Forgets which walls `searchBox` has found. */
  beginSearch(): void {
    this.search++;
    this.count = 0;
  }

  /** Finds the walls in the cells of a box that are new since `beginSearch`, and returns their number. */
  searchBox(minX: number, minY: number, maxX: number, maxY: number): number {
    this.count = 0;
    const first = this.column(minX);
    const last = this.column(maxX);
    for (let row = this.row(minY), lastRow = this.row(maxY); row <= lastRow; row++) {
      this.collect(row * this.columns + first, row * this.columns + last);
    }
    return this.count;
  }

  private readonly collect = (firstCell: number, lastCell: number): void => {
    for (let entry = this.starts[firstCell]; entry < this.starts[lastCell + 1]; entry++) {
      const wall = this.entries[entry];
      if (this.lastSearchOf[wall] === this.search) continue;
      this.lastSearchOf[wall] = this.search;
      this.found[this.count++] = wall;
    }
  };

  private column(x: number): number {
    return Math.max(0, Math.min(this.columns - 1, (x - this.bounds.min[0]) / this.cellSize)) | 0;
  }

  private row(y: number): number {
    return Math.max(0, Math.min(this.rows - 1, (y - this.bounds.min[1]) / this.cellSize)) | 0;
  }

  private forEachCellOfEachWall(visit: (cell: number, wall: number) => void): void {
    const { ends } = this;
    for (let at = 0; at < ends.length; at += 4) {
      this.forEachRowOfSegment(
        ends[at],
        ends[at + 1],
        ends[at + 2],
        ends[at + 3],
        (first, last) => {
          for (let cell = first; cell <= last; cell++) visit(cell, at / 4);
        },
      );
    }
  }

  /** Visits the run of cells that a segment touches in each row, with a margin for rounding. */
  private forEachRowOfSegment(
    ax: number,
    ay: number,
    bx: number,
    by: number,
    visit: (firstCell: number, lastCell: number) => void,
  ): void {
    const firstRow = this.row(Math.min(ay, by) - COINCIDENT);
    const lastRow = this.row(Math.max(ay, by) + COINCIDENT);
    for (let row = firstRow; row <= lastRow; row++) {
      let left = Math.min(ax, bx);
      let right = Math.max(ax, bx);
      if (firstRow < lastRow && ay !== by) {
        const slope = (bx - ax) / (by - ay);
        const rise = this.bounds.min[1] + row * this.cellSize - ay;
        const atBottom = ax + slope * (rise - COINCIDENT);
        const atTop = ax + slope * (rise + this.cellSize + COINCIDENT);
        left = Math.max(left, Math.min(atBottom, atTop));
        right = Math.min(right, Math.max(atBottom, atTop));
      }
      const rowStart = row * this.columns;
      visit(rowStart + this.column(left - COINCIDENT), rowStart + this.column(right + COINCIDENT));
    }
  }
}
