import type { Anchor, Point, Wall } from '@mint-uwb/geometry';
import { ticks } from 'd3-array';
import { CANVAS_FONT, colour } from '../ui/theme';
import type { Painter, Pen } from './painter';
import type { Viewport } from './viewport';

/** In pixels. */
const TICK_SPACING = 70;
export const AXIS_WIDTH = 34;
export const AXIS_HEIGHT = 22;
/** In pixels: the end of each axis that is left to its title. */
const TITLE_ROOM = 52;

function gridOf(viewport: Viewport): { xs: number[]; ys: number[]; low: Point; high: Point } {
  const low = viewport.toFloor([0, viewport.height]);
  const high = viewport.toFloor([viewport.width, 0]);
  const along = (axis: number, pixels: number): number[] =>
    ticks(low[axis], high[axis], pixels / TICK_SPACING);
  return { xs: along(0, viewport.width), ys: along(1, viewport.height), low, high };
}

export function drawGrid(painter: Painter): void {
  const { xs, ys, low, high } = gridOf(painter.viewport);
  const upright = (x: number): Point[] => [low[1], high[1]].map((y) => [x, y]);
  const level = (y: number): Point[] => [low[0], high[0]].map((x) => [x, y]);
  painter.lines([...xs.map(upright), ...ys.map(level)], { stroke: colour('grid') });
}

export function drawAxes({ context, viewport }: Painter): void {
  const { width, height } = viewport;
  const { xs, ys } = gridOf(viewport);
  const write = (text: string | number, x: number, y: number, room?: number): void =>
    context.fillText(String(text).replace('-', '−'), x, y, room);
  context.save();
  context.fillStyle = colour('surface');
  context.fillRect(0, 0, AXIS_WIDTH, height);
  context.fillRect(0, height - AXIS_HEIGHT, width, AXIS_HEIGHT);
  context.fillStyle = colour('soft');
  context.font = CANVAS_FONT;
  context.textBaseline = 'middle';
  context.textAlign = 'center';
  for (const x of xs) {
    const [left] = viewport.toPixel([x, 0]);
    if (left > AXIS_WIDTH && left < width - TITLE_ROOM) write(x, left, height - AXIS_HEIGHT / 2);
  }
  context.textAlign = 'right';
  for (const y of ys) {
    const [, top] = viewport.toPixel([0, y]);
    if (top > TITLE_ROOM / 2 && top < height - AXIS_HEIGHT)
      write(y, AXIS_WIDTH - 6, top, AXIS_WIDTH - 8);
  }
  write('x (m)', width - 8, height - AXIS_HEIGHT / 2);
  write('y (m)', AXIS_WIDTH - 2, 12);
  context.restore();
}

export function drawWalls(painter: Painter, walls: readonly Wall[], pen: Pen): void {
  painter.lines(
    walls.map(({ from, to }) => [from, to]),
    pen,
  );
}

/** In pixels: bold for a room, and fine enough for a whole floor. */
export function wallWidth({ viewport }: Painter): number {
  return Math.min(3.5, Math.max(1.2, viewport.scale / 12));
}

export function drawAnchor(painter: Painter, { id, position }: Anchor, fill = colour('ink')): void {
  if (!position) return;
  painter.marker('square', position, 6, { fill, stroke: colour('surface'), width: 2 });
  painter.label(id, position, fill);
}
