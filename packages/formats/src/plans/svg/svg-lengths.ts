export type Attributes = Readonly<Record<string, string | undefined>>;

/** What relative and absolute lengths are measured against, in user units. */
export interface Measure {
  readonly viewport: readonly [width: number, height: number];
  readonly fontSize: number;
  readonly inch: number;
}

/** An attribute as a length: nothing if it is absent or `auto`, and NaN if it is malformed. */
export type Lengths = (key: string) => number | undefined;

export const DEFAULT_FONT_SIZE = 16;

const PER_INCH = new Map([
  ['in', 1],
  ['cm', 2.54],
  ['mm', 25.4],
  ['q', 101.6],
  ['pt', 72],
  ['pc', 6],
]);

/** A length in user units, or NaN. `whole` is what 100 % is. */
export function userLength(text: string, { fontSize, inch }: Measure, whole: number): number {
  const trimmed = text.trim().toLowerCase();
  const unit = /(%|px|in|cm|mm|q|pt|pc|r?em|ex)$/.exec(trimmed)?.[0] ?? '';
  const count = Number(trimmed.slice(0, trimmed.length - unit.length));
  if (unit === '%') return (count / 100) * whole;
  if (unit === 'em' || unit === 'ex') return count * fontSize * (unit === 'em' ? 1 : 0.5);
  if (unit === 'rem') return count * DEFAULT_FONT_SIZE;
  return count * (inch / (PER_INCH.get(unit) ?? inch));
}

/** Per cent is of the viewport's width, of its height or, for a length with no direction, of their root mean square. */
export function lengthsOf(attributes: Attributes, measure: Measure): Lengths {
  const [width, height] = measure.viewport;
  return (key) => {
    const text = attributes[key];
    if (text === undefined || text === 'auto') return undefined;
    const mean = Math.hypot(width, height) / Math.SQRT2;
    const whole = /x|^width/.test(key) ? width : /y|^height/.test(key) ? height : mean;
    return userLength(text, measure, whole);
  };
}
