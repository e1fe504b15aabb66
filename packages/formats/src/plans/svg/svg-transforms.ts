import svgPath from 'svgpath';
import { compose, IDENTITY, scaling, translation, type Affine } from '../affine';
import { userLength, type Attributes, type Measure } from './svg-lengths';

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
/** The steps that only CSS has, as those of the attribute. */
const CSS_STEPS = new Map<string, (values: string[]) => string>([
  ['translateX', ([x]) => `translate(${x}, 0)`],
  ['translateY', ([y]) => `translate(0, ${y})`],
  ['translateZ', () => 'scale(1)'],
  ['translate3d', ([x, y]) => `translate(${x}, ${y})`],
  ['scaleX', ([x]) => `scale(${x}, 1)`],
  ['scaleY', ([y]) => `scale(1, ${y})`],
  ['rotateZ', ([angle]) => `rotate(${angle})`],
]);
const DEGREES = new Map([
  ['deg', 1],
  ['rad', 180 / Math.PI],
  ['grad', 0.9],
  ['turn', 360],
]);
const SIDES = new Map([
  ['left', '0%'],
  ['top', '0%'],
  ['center', '50%'],
  ['right', '100%'],
  ['bottom', '100%'],
]);
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/gi;
const QUANTITY = new RegExp(`${NUMBER.source}[a-z%]*`, 'gi');

/** An element's `transform` about its `transform-origin`, or nothing if either is malformed. */
export function ownTransform(attributes: Attributes, measure: Measure): Affine | undefined {
  const transform = parseTransform(attributes.transform, measure);
  const words = attributes['transform-origin']?.trim().split(/\s+/);
  if (!transform || !words || transform === IDENTITY) return transform;
  const [first, second = 'center'] = words;
  const isSwapped = /top|bottom/.test(first) || /left|right/.test(second);
  const [x, y] = (isSwapped ? [second, first] : [first, second]).map((word, axis) =>
    userLength(SIDES.get(word) ?? word, measure, measure.viewport[axis]),
  );
  if (Number.isNaN(x + y)) return undefined;
  return compose(translation(x, y), transform, translation(-x, -y));
}

function parseTransform(text: string | undefined, measure: Measure): Affine | undefined {
  if (text === undefined || text.trim() === 'none') return IDENTITY;
  // svgpath skips a step that it does not understand, so each is checked and respelt first.
  const parts = text.split(')');
  if (parts.pop()?.trim()) return undefined;
  const steps: string[] = [];
  for (const part of parts) {
    const [head, given = ''] = part.split('(');
    const spelt = CSS_STEPS.get(head.trim())?.(given.split(',')).slice(0, -1).split('(');
    const [name, list] = spelt ?? [head.replace(',', '').trim(), given];
    const values = (list.match(QUANTITY) ?? []).map((value, axis) => {
      const degrees = DEGREES.get(/[a-z]{0,4}$/.exec(value)?.[0] ?? '');
      const whole = name === 'scale' ? 1 : measure.viewport[axis];
      return degrees ? parseFloat(value) * degrees : userLength(value, measure, whole);
    });
    const hasStrayText = /[^\s,]/.test(list.replace(QUANTITY, '')) || values.some(Number.isNaN);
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

/** From the inside of an `svg` or a `symbol` to its surroundings, in which it fills `port`. */
export function viewportTransform(attributes: Attributes, port: ViewBox): Affine {
  const [x, y, width, height] = port;
  const corner = translation(x, y);
  const box = parseViewBox(attributes);
  if (!box) return corner;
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
