import svgPath from 'svgpath';
import { compose, IDENTITY, scaling, translation, type Affine } from '../affine';
import { userLength, type Attributes } from './svg-shapes';

export type ViewBox = readonly [x: number, y: number, width: number, height: number];

/** How many numbers each step of a `transform` attribute may have. */
const ARGUMENT_COUNTS = new Map([
  ['matrix', [6]],
  ['translate', [1, 2]],
  ['scale', [1, 2]],
  ['rotate', [1, 3]],
  ['skewX', [1]],
  ['skewY', [1]],
]);
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/gi;

/** A `transform` attribute, or nothing if it is malformed. */
export function parseTransform(text: string | undefined): Affine | undefined {
  if (text === undefined || text.trim() === 'none') return IDENTITY;
  // svgpath skips a step that it does not understand, so each is checked and respelt first.
  const parts = text.split(')');
  if (parts.pop()?.trim()) return undefined;
  const steps: string[] = [];
  for (const part of parts) {
    const [head, list = ''] = part.split('(');
    const name = head.replace(',', '').trim();
    const values = list.match(NUMBER) ?? [];
    const hasStrayText = /[^\s,]/.test(list.replace(NUMBER, ''));
    if (hasStrayText || !ARGUMENT_COUNTS.get(name)?.includes(values.length)) return undefined;
    steps.push(`${name}(${values.join(' ')})`);
  }
  // The images of the origin and the two unit vectors are the matrix.
  const images: number[][] = [];
  svgPath('M0 0L1 0L0 1')
    .transform(steps.join(' '))
    .iterate((segment) => void images.push(segment.slice(1) as number[]));
  const [[e, f], [a, b], [c, d]] = images;
  return [a - e, b - f, c - e, d - f, e, f];
}

export function parseViewBox({ viewBox }: Attributes): ViewBox | undefined {
  const values = viewBox?.match(NUMBER)?.map(Number) ?? [];
  const [x, y, width, height] = values;
  return values.length === 4 && width > 0 && height > 0 ? [x, y, width, height] : undefined;
}

/** From the inside of a nested `svg` or a `symbol` to its surroundings, which are `outer` in size. */
export function viewportTransform(attributes: Attributes, outer: ViewBox): Affine {
  const corner = translation(userLength(attributes.x), userLength(attributes.y));
  const box = parseViewBox(attributes);
  if (!box) return corner;
  const side = (text: string | undefined, whole: number): number =>
    text?.endsWith('%') ? (parseFloat(text) / 100) * whole : userLength(text, whole);
  const [width, height] = [side(attributes.width, outer[2]), side(attributes.height, outer[3])];
  const fit = attributes.preserveAspectRatio ?? '';
  const ratios = [width / box[2], height / box[3]];
  const uniform = fit.includes('slice') ? Math.max(...ratios) : Math.min(...ratios);
  const [scaleX, scaleY] = fit.includes('none') ? ratios : [uniform, uniform];
  const align = (axis: string): number =>
    fit.includes(`${axis}Min`) ? 0 : fit.includes(`${axis}Max`) ? 1 : 0.5;
  return compose(
    corner,
    translation(align('x') * (width - scaleX * box[2]), align('Y') * (height - scaleY * box[3])),
    scaling(scaleX, scaleY),
    translation(-box[0], -box[1]),
  );
}
