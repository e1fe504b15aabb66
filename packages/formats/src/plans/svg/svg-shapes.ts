import type { Point } from '@mint-uwb/geometry';
import svgPath from 'svgpath';
import { transformPoint, type Affine } from '../affine';
import { followCurve, MalformedShape } from '../curves';
import type { Outline } from '../drawing';
import { lengthsOf, type Attributes, type Lengths, type Measure } from './svg-lengths';

/** A cubic spans at most a quarter turn of an arc, so this keeps each chord under 6°. */
const STEPS_PER_CURVE = 16;

/** Each basic shape as path data. */
const PATH_DATA = new Map<string, (length: Lengths, attributes: Attributes) => string>([
  // A style sheet gives it as path("…").
  ['path', (_, { d = '' }) => d.replace(/^\s*(none|path\(\s*["']([^"']*)["']\s*\))\s*$/, '$2')],
  ['line', (length) => `M${['x1', 'y1', 'x2', 'y2'].map((key) => length(key) ?? 0).join(' ')}`],
  ['polyline', (_, { points }) => (points?.trim() ? `M${points}` : '')],
  ['polygon', (_, { points }) => (points?.trim() ? `M${points}Z` : '')],
  ['rect', rectangle],
  ['circle', (length) => ellipse(length, length('r'), length('r'))],
  [
    'ellipse',
    (length) => ellipse(length, length('rx') ?? length('ry'), length('ry') ?? length('rx')),
  ],
]);

export function isShape(name: string): boolean {
  return PATH_DATA.has(name);
}

/** A basic shape, and where it stands. */
export interface PlacedShape {
  readonly name: string;
  readonly attributes: Attributes;
  readonly transform: Affine;
  readonly measure: Measure;
}

/** One outline for each subpath. */
export function traceShape(shape: PlacedShape, tolerance: number): Outline[] {
  const { name, attributes, transform, measure } = shape;
  const data = PATH_DATA.get(name)?.(lengthsOf(attributes, measure), attributes) ?? '';
  if (data.includes('NaN')) throw new MalformedShape('a length is not a number');
  const path = svgPath(data);
  if (path.err) throw new MalformedShape(path.err.replace('SvgPath: ', ''));

  const outlines: { points: Point[]; curved: boolean }[] = [];
  const place = (x: number, y: number): Point => transformPoint(transform, [x, y]);
  path
    .abs()
    .unshort()
    .unarc()
    .iterate((segment, _index, x, y) => {
      const [command, ...values] = segment as [string, ...number[]];
      if (command === 'M') outlines.push({ points: [], curved: false });
      const outline = outlines[outlines.length - 1];
      const { points } = outline;
      if (command === 'H') points.push(place(values[0], y));
      else if (command === 'V') points.push(place(x, values[0]));
      else if (command === 'M' || command === 'L') points.push(place(values[0], values[1]));
      else if (command === 'C' || command === 'Q') {
        const curve = (t: number): Point => place(...bezierPoint([x, y, ...values], t));
        followCurve(points, curve, STEPS_PER_CURVE, tolerance);
        outline.curved = true;
      } else points.push(points[0]);
    });
  return outlines;
}

/** As a fill has it: with a straight line back to its start. */
export function closed(outline: Outline): Outline {
  const { points } = outline;
  return points.length < 3 ? outline : { ...outline, points: [...points, points[0]] };
}

/** De Casteljau's scheme on interleaved x and y, which it overwrites. */
function bezierPoint(work: number[], t: number): Point {
  for (let length = work.length - 2; length > 0; length -= 2) {
    for (let i = 0; i < length; i++) work[i] = (1 - t) * work[i] + t * work[i + 2];
  }
  return [work[0], work[1]];
}

function rectangle(length: Lengths): string {
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((key) => length(key) ?? 0);
  if (width <= 0 || height <= 0) return '';
  const rx = Math.min(length('rx') ?? length('ry') ?? 0, width / 2);
  const ry = Math.min(length('ry') ?? length('rx') ?? 0, height / 2);
  if (!(rx > 0 && ry > 0)) return `M${x} ${y}h${width}v${height}h${-width}z`;
  const corner = (dx: number, dy: number): string => `a${rx} ${ry} 0 0 1 ${dx} ${dy}`;
  const [across, down] = [width - 2 * rx, height - 2 * ry];
  return `M${x + rx} ${y}h${across}${corner(rx, ry)}v${down}${corner(-rx, ry)}h${-across}${corner(-rx, -ry)}v${-down}${corner(rx, -ry)}z`;
}

function ellipse(length: Lengths, rx = 0, ry = 0): string {
  if (rx <= 0 || ry <= 0) return '';
  const [x, y] = [length('cx') ?? 0, length('cy') ?? 0];
  const half = `A${rx} ${ry} 0 0 1`;
  return `M${x + rx} ${y}${half} ${x - rx} ${y}${half} ${x + rx} ${y}z`;
}
