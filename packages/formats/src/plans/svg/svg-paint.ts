import { DASHED } from '../doubts';
import { lengthsOf, type Attributes, type Measure } from './svg-lengths';

/** The properties that pass from a group to its members, with their initial values. */
export const INITIAL_PAINT = {
  fill: 'black',
  'fill-opacity': '1',
  'fill-rule': 'nonzero',
  'clip-rule': 'nonzero',
  stroke: 'none',
  'stroke-opacity': '1',
  'stroke-width': '1',
  'stroke-dasharray': 'none',
  color: 'black',
  visibility: 'visible',
};

export type Paint = Readonly<typeof INITIAL_PAINT>;

const WHITE = /^(white|#f{3,4}|#f{6}|#f{8}|rgba?\((255,255,255|100%,100%,100%)(,1)?\))$/;
const BLACK = /^(black|#000|#000000|rgba?\(0%?,0%?,0%?(,1)?\))$/;
const CLEAR =
  /^(none|transparent|#\w{3}0|#\w{6}00|(rgb|hsl)a?\(([^,]*,[^,]*,[^,]*,|[^/]*\/)0(\.0*)?%?\))$/;

export function inheritPaint(outer: Paint, attributes: Attributes): Paint {
  const paint = { ...outer };
  for (const key of Object.keys(outer) as (keyof Paint)[]) {
    const value = attributes[key]?.trim();
    if (value && value !== 'inherit') paint[key] = value;
  }
  return paint;
}

/** The name of the layer that a shape has if no group gives it one. */
export function paintName({ fill, stroke }: Paint): string {
  return fill === 'none' ? `stroke ${stroke}` : `fill ${fill}`;
}

/** How a shape shows on a white page. */
export interface Look {
  readonly isPainted: boolean;
  /** In user units, or 0 without a stroke. */
  readonly strokeWidth: number;
  /** Whether it is an area, whose border shows even where its path is open. */
  readonly isSolid: boolean;
  /** Whether it has a fill that a stroke of another colour may only partly surround. */
  readonly isTinted: boolean;
  readonly isWhite: boolean;
  readonly doubts: string[];
}

export function lookOf(name: string, paint: Paint, measure: Measure): Look {
  const colour = (part: 'fill' | 'stroke'): string | undefined => {
    const given = paint[part].toLowerCase();
    const text = (given === 'currentcolor' ? paint.color.toLowerCase() : given).replace(/\s/g, '');
    if (CLEAR.test(text) || parseFloat(paint[`${part}-opacity`]) <= 0) return undefined;
    return WHITE.test(text) ? 'white' : BLACK.test(text) ? 'black' : text;
  };
  const width = lengthsOf(paint, measure)('stroke-width') ?? 1;
  const fill = name === 'line' ? undefined : colour('fill');
  const stroke = width <= 0 ? undefined : colour('stroke');
  const isSolid = fill !== undefined && (stroke === undefined || stroke === fill);
  const isWhite = (stroke ?? fill) === 'white' && (fill ?? stroke) === 'white';

  const doubts = [];
  if (stroke && !isSolid && /[1-9]/.test(paint['stroke-dasharray'])) doubts.push(DASHED);
  if (isWhite)
    doubts.push('white shapes were taken for walls, though they may only mask a doorway');
  return {
    isPainted: (fill ?? stroke) !== undefined,
    strokeWidth: stroke && !Number.isNaN(width) ? width : 0,
    isSolid,
    isTinted: fill !== undefined && fill !== 'white' && !isSolid,
    isWhite,
    doubts,
  };
}
