import type { Point } from '@mint-uwb/geometry';
import svgPath from 'svgpath';
import { transformPoint, type Affine } from '../affine';
import type { Outline } from '../drawing';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** User units in each absolute unit of CSS. */
const PIXELS: Readonly<Record<string, number>> = {
  px: 1,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  pt: 96 / 72,
  pc: 16,
};

/** A cubic spans at most a quarter turn of an arc, so this keeps each chord under 6°. */
const STEPS_PER_CURVE = 16;

/** A length in user units. It is NaN for `%` and `em`, which depend on the viewer. */
export function userLength(text: string | undefined, fallback = 0): number {
  if (text === undefined) return fallback;
  const unit = /(px|in|cm|mm|pt|pc)$/.exec(text.trim())?.[0];
  return unit ? Number(text.trim().slice(0, -2)) * PIXELS[unit] : Number(text);
}

/** Each basic shape as path data. */
const PATH_DATA = new Map<string, (attributes: Attributes) => string>([
  ['path', ({ d }) => d ?? ''],
  ['line', (line) => `M${['x1', 'y1', 'x2', 'y2'].map((key) => userLength(line[key])).join(' ')}`],
  ['polyline', ({ points }) => (points?.trim() ? `M${points}` : '')],
  ['polygon', ({ points }) => (points?.trim() ? `M${points}Z` : '')],
  ['rect', rectangle],
  ['circle', (circle) => ellipse({ ...circle, rx: circle.r, ry: circle.r })],
  ['ellipse', ellipse],
]);

export function isShape(name: string): boolean {
  return PATH_DATA.has(name);
}

/** The outlines of a basic shape, or the reason why it has none. */
export function traceShape(
  name: string,
  attributes: Attributes,
  transform: Affine,
): Outline[] | { problem: string } {
  const data = PATH_DATA.get(name)?.(attributes) ?? '';
  if (data.includes('NaN')) return { problem: 'a length is not a number, or is given in % or em' };
  const path = svgPath(data);
  if (path.err) return { problem: path.err.replace('SvgPath: ', '') };

  const outlines: { points: Point[]; curved: boolean }[] = [];
  path
    .abs()
    .unshort()
    .unarc()
    .iterate((segment, _index, x, y) => {
      const [command, ...values] = segment as [string, ...number[]];
      if (command === 'M') outlines.push({ points: [], curved: false });
      const outline = outlines[outlines.length - 1];
      if (command === 'H') outline.points.push([values[0], y]);
      else if (command === 'V') outline.points.push([x, values[0]]);
      else if (command === 'M' || command === 'L') outline.points.push([values[0], values[1]]);
      else if (command === 'C' || command === 'Q') {
        outline.points.push(...sampleBezier([x, y, ...values]));
        outline.curved = true;
      } else outline.points.push(outline.points[0]);
    });
  return outlines.map(({ points, curved }) => ({
    points: points.map((point) => transformPoint(transform, point)),
    curved,
  }));
}

/** De Casteljau's scheme on interleaved x and y. The first point is left out. */
function sampleBezier(controls: readonly number[]): Point[] {
  return Array.from({ length: STEPS_PER_CURVE }, (_, step) => {
    const t = (step + 1) / STEPS_PER_CURVE;
    const work = [...controls];
    for (let length = work.length - 2; length > 0; length -= 2) {
      for (let i = 0; i < length; i++) work[i] = (1 - t) * work[i] + t * work[i + 2];
    }
    return [work[0], work[1]];
  });
}

function rectangle(rect: Attributes): string {
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((key) => userLength(rect[key]));
  const rx = Math.min(userLength(rect.rx ?? rect.ry), width / 2);
  const ry = Math.min(userLength(rect.ry ?? rect.rx), height / 2);
  if (!(rx > 0 && ry > 0)) return `M${x} ${y}h${width}v${height}h${-width}z`;
  const corner = (dx: number, dy: number): string => `a${rx} ${ry} 0 0 1 ${dx} ${dy}`;
  const [across, down] = [width - 2 * rx, height - 2 * ry];
  return `M${x + rx} ${y}h${across}${corner(rx, ry)}v${down}${corner(-rx, ry)}h${-across}${corner(-rx, -ry)}v${-down}${corner(rx, -ry)}z`;
}

function ellipse(shape: Attributes): string {
  const [x, y, rx, ry] = ['cx', 'cy', 'rx', 'ry'].map((key) => userLength(shape[key]));
  const half = `A${rx} ${ry} 0 0 1`;
  return `M${x + rx} ${y}${half} ${x - rx} ${y}${half} ${x + rx} ${y}z`;
}
