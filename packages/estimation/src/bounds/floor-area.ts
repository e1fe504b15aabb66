import {
  type Bounds,
  createWallIndex,
  distance,
  floorBounds,
  type Point,
  type WallIndex,
} from '@mint-uwb/geometry';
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
/**
 * A point is outdoors if, of so many rays all round it, a fan of so many neighbours meets no wall.
 * That is just under the right angle in the crook of an L, and far more than a door or a window leaves.
 */
const RAYS = 36;
const OPEN_FAN = 9;
/** A sealed space below this, in square metres, is the inside of a pillar or a wall. */
const SMALLEST_ROOM = 2;
/** With a smaller share of the rectangle indoors, the plan is only a few walls, and all of it counts. */
const MIN_INDOOR_SHARE = 0.25;

export function floorArea(
  { floorPlan = { walls: [] }, anchors }: Pick<BoundSetup, 'floorPlan' | 'anchors'>,
  { bounds, cells = 4000 }: AreaOptions,
): FloorArea {
  const whole = floorBounds(
    floorPlan,
    anchors.flatMap(({ position }) => (position ? [position] : [])),
  );
  const grid = gridOver(bounds ?? whole, cells);
  const centres = Array.from({ length: grid.columns * grid.rows }, (_, cell): Point => [
    grid.origin[0] + ((cell % grid.columns) + 0.5) * grid.cellSize,
    grid.origin[1] + (Math.floor(cell / grid.columns) + 0.5) * grid.cellSize,
  ]);

  const walls = createWallIndex(floorPlan.walls);
  const isOutdoors = createOutdoorTest(walls, distance(whole.min, whole.max));
  const enclosed = [...centres.keys()].filter((cell) => !isOutdoors(centres[cell]));
  const indoors = connectedSpaces(enclosed, grid, (a, b) => !walls.blocks(centres[a], centres[b]))
    .filter((space) => space.length * grid.cellSize ** 2 >= SMALLEST_ROOM)
    .flat()
    .sort((a, b) => a - b);
  const indices =
    indoors.length >= MIN_INDOOR_SHARE * centres.length ? indoors : [...centres.keys()];
  return { grid, indices, centres: indices.map((cell) => centres[cell]) };
}

function createOutdoorTest(walls: WallIndex, reach: number): (point: Point) => boolean {
  const escapes = (point: Point, ray: number): boolean => {
    const angle = (2 * Math.PI * (ray + 0.5)) / RAYS;
    return !walls.blocks(point, [
      point[0] + reach * Math.cos(angle),
      point[1] + reach * Math.sin(angle),
    ]);
  };
  return (point) => {
    // An open fan holds one of these rays, so most points need no others.
    for (let ray = 0; ray < RAYS; ray += OPEN_FAN) {
      let [ahead, behind] = [0, 0];
      while (ahead < OPEN_FAN && escapes(point, ray + ahead)) ahead++;
      while (ahead > 0 && ahead + behind < OPEN_FAN && escapes(point, ray - behind - 1)) behind++;
      if (ahead + behind === OPEN_FAN) return true;
    }
    return false;
  };
}

function connectedSpaces(
  cells: readonly number[],
  { columns }: CellGrid,
  areJoined: (a: number, b: number) => boolean,
): number[][] {
  const unvisited = new Set(cells);
  const spaces: number[][] = [];
  for (const first of cells) {
    if (!unvisited.delete(first)) continue;
    const space = [first];
    for (const cell of space) {
      const neighbours = [cell - columns, cell + columns];
      if (cell % columns > 0) neighbours.push(cell - 1);
      if (cell % columns < columns - 1) neighbours.push(cell + 1);
      for (const next of neighbours) {
        if (!unvisited.has(next) || !areJoined(cell, next)) continue;
        unvisited.delete(next);
        space.push(next);
      }
    }
    spaces.push(space);
  }
  return spaces;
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
