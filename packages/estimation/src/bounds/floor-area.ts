import { type Bounds, createWallIndex, distance, planBounds, type Point } from '@mint-uwb/geometry';
import type { BoundSetup } from './anchor-information';

/** Square cells, row by row from the corner of least x and y. */
export interface CellGrid {
  /** That corner of the first cell. */
  readonly origin: Point;
  /** In metres. */
  readonly cellSize: number;
  readonly columns: number;
  readonly rows: number;
}

export interface AreaOptions {
  /** The rectangle to cover. The default is the one around the plan and the anchors. */
  readonly bounds?: Bounds;
  /** About how many cells cover it. The default is 4,000. */
  readonly cells?: number;
}

/** The cells of a grid that lie indoors. */
export interface FloorArea {
  readonly grid: CellGrid;
  readonly indices: readonly number[];
  readonly centres: readonly Point[];
}

const MAX_CELLS = 1_000_000;
/** The space on each side of a plan that is no room, being empty or narrower than half of this, in metres. */
const OPEN_SPACE = 2;
/** A point is indoors if of so many rays all round it, only so many escape, as through a doorway. */
const RAYS = 16;
const MAX_ESCAPES = 2;
/** With a smaller share of the rectangle indoors, the plan is only a few walls, and all of it counts. */
const MIN_INDOOR_SHARE = 0.25;

export function floorArea(
  { floorPlan = { walls: [] }, anchors }: Pick<BoundSetup, 'floorPlan' | 'anchors'>,
  { bounds, cells = 4000 }: AreaOptions,
): FloorArea {
  const whole = planBounds(
    floorPlan,
    anchors.flatMap(({ position }) => (position ? [position] : [])),
  );
  const grid = gridOver(
    bounds ?? (floorPlan.walls.length > 0 && isRoomy(whole) ? whole : widened(whole)),
    cells,
  );
  const centres = Array.from({ length: grid.columns * grid.rows }, (_, cell): Point => [
    grid.origin[0] + ((cell % grid.columns) + 0.5) * grid.cellSize,
    grid.origin[1] + (Math.floor(cell / grid.columns) + 0.5) * grid.cellSize,
  ]);

  const walls = createWallIndex(floorPlan.walls);
  const reach = distance(whole.min, whole.max);
  const rays = Array.from({ length: RAYS }, (_, ray) => {
    const angle = (2 * Math.PI * (ray + 0.5)) / RAYS;
    return [reach * Math.cos(angle), reach * Math.sin(angle)];
  });
  const isIndoors = (point: Point): boolean => {
    let escapes = 0;
    return rays.every(
      ([dx, dy]) => walls.blocks(point, [point[0] + dx, point[1] + dy]) || ++escapes <= MAX_ESCAPES,
    );
  };
  const indoors = [...centres.keys()].filter((cell) => isIndoors(centres[cell]));
  const indices =
    indoors.length >= MIN_INDOOR_SHARE * centres.length ? indoors : [...centres.keys()];
  return { grid, indices, centres: indices.map((cell) => centres[cell]) };
}

function isRoomy({ min, max }: Bounds): boolean {
  return Math.min(max[0] - min[0], max[1] - min[1]) >= OPEN_SPACE / 2;
}

function widened({ min, max }: Bounds): Bounds {
  return {
    min: [min[0] - OPEN_SPACE, min[1] - OPEN_SPACE],
    max: [max[0] + OPEN_SPACE, max[1] + OPEN_SPACE],
  };
}

function gridOver({ min, max }: Bounds, cells: number): CellGrid {
  const [width, height] = [max[0] - min[0], max[1] - min[1]];
  if (!(width > 0 && height > 0 && Number.isFinite(width * height))) {
    throw new RangeError('The area of a bound map needs a finite width and height above 0.');
  }
  if (!(cells >= 1 && cells <= MAX_CELLS)) {
    throw new RangeError(`A bound map has from 1 to ${MAX_CELLS} cells, not ${cells}.`);
  }
  const cellSize = Math.max(Math.sqrt((width * height) / cells), width / cells, height / cells);
  const count = (length: number): number => Math.max(1, Math.ceil(length / cellSize - 1e-9));
  const [columns, rows] = [count(width), count(height)];
  const origin: Point = [
    (min[0] + max[0] - columns * cellSize) / 2,
    (min[1] + max[1] - rows * cellSize) / 2,
  ];
  return { origin, cellSize, columns, rows };
}
