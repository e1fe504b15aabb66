import { FormatError } from '../format-error';
import { unitScale } from '../text/units';
import type { Drawing, Extent } from './drawing';
import type { PlanOptions } from './plan-options';

/** The units that plans are drawn in. */
const USUAL_UNITS = ['mm', 'cm', 'm', 'in', 'ft'].map((symbol) => ({
  symbol,
  metres: parseUnit(symbol),
}));

/** The longer side of a plan, in metres. The less sure the unit, the less it takes to question it. */
const BELIEVABLE_SIZE = {
  assumed: [1.5, 200],
  declared: [1.5, 1000],
  given: [0.1, 10_000],
} as const;

export interface Scale {
  /** Metres in one unit of the drawing. */
  readonly unit: number;
  readonly warnings: readonly string[];
}

/** Settles the drawing's unit, and questions a size that no building has. `fallback` is the unit of a file that names none. */
export function chooseScale(
  drawing: Drawing,
  extent: Extent,
  file: string,
  options: PlanOptions,
  fallback: 'metres' | 'metres-with-warning' | 'ask',
): Scale {
  const refuse = (cause: string): never => {
    throw new FormatError(file, cause);
  };
  const declared = drawing.inMetres ? 1 : drawing.unit;
  const given = givenUnit(drawing, extent, options, refuse);
  if ((given ?? declared) === undefined && fallback === 'ask') {
    refuse(
      `the drawing has no scale, and measures ${size(extent, 1)} units. Give the length of one unit with ` +
        '"unit" (--unit "5 cm"), or import it with its true --width or a paper --scale such as 1:100',
    );
  }
  const unit = given ?? declared ?? 1;
  const certainty = given !== undefined ? 'given' : declared ? 'declared' : 'assumed';
  const fits = (metres: number, [least, most]: readonly [number, number]): boolean => {
    const side = Math.max(extent.width, extent.height) * metres;
    return side >= least && side <= most;
  };

  const warnings: string[] = [];
  const likely = USUAL_UNITS.filter(({ metres }) => fits(metres, BELIEVABLE_SIZE.assumed));
  const advice = likely.map(({ symbol, metres }) => `"${symbol}" gives ${size(extent, metres)} m`);
  const doubt = `the walls span ${size(extent, unit)} m, an odd size for a building. Set "unit" (--unit)${advice.length > 0 ? `: ${advice.join(', ')}` : ', or leave stray layers out'}`;
  if (!fits(unit, BELIEVABLE_SIZE[certainty])) refuse(doubt);
  if (!fits(unit, BELIEVABLE_SIZE.declared)) warnings.push(doubt);
  if (certainty === 'assumed' && fallback === 'metres-with-warning') {
    warnings.push(
      `it names no unit; in metres it spans ${size(extent, 1)} m. "unit" (--unit) settles that`,
    );
  }
  return { unit, warnings };
}

function givenUnit(
  drawing: Drawing,
  extent: Extent,
  { unit, paperScale, width }: PlanOptions,
  refuse: (cause: string) => never,
): number | undefined {
  if ([unit, paperScale, width].filter((value) => value !== undefined).length > 1) {
    refuse('give only one of a unit, a paper scale and a width');
  }
  if (width !== undefined) return width / extent.width;
  if (paperScale !== undefined) {
    return (
      paperScale *
      (drawing.paperUnit ?? refuse('it has no paper size to scale; give --unit or --width'))
    );
  }
  if (unit === undefined || drawing.inMetres) return undefined;
  const metres = typeof unit === 'number' ? unit : parseUnit(unit);
  if (metres > 0 && Number.isFinite(metres)) return metres;
  const symbols = USUAL_UNITS.map(({ symbol }) => symbol).join(', ');
  return refuse(`the unit "${unit}" is not one of ${symbols}, nor a length such as "5 cm"`);
}

function parseUnit(text: string): number {
  const [, count, name] = /^([\d.]+(?:e-?\d+)?)?(.*)$/s.exec(text.trim().toLowerCase()) ?? [];
  if (name === '') return Number(count);
  return Number(count ?? 1) * (unitScale(name.trim(), 'length') ?? NaN);
}

function size({ width, height }: Extent, unit: number): string {
  return [width, height].map((side) => Number((side * unit).toPrecision(4))).join(' × ');
}
