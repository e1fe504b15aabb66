import type { Dimension } from './units';

const SI_UNITS: Readonly<Record<Dimension, string>> = {
  length: 'm',
  time: 's',
  angle: 'rad',
  frequency: 'Hz',
};

/** The value in SI of text such as `7 GHz` or `12 ft`, unless it is no quantity of `dimension`. */
export async function parseQuantity(
  text: string,
  dimension: Dimension,
): Promise<number | undefined> {
  const spelt = text.trim().replace(/[µμ]/g, 'u').replace(/°/g, 'deg').replace(/−/g, '-');
  if (!/^[+-]?\.?\d/.test(spelt)) return undefined;
  if (/^[\d.e+-]+$/i.test(spelt) && Number.isFinite(Number(spelt))) return Number(spelt);
  const { convert } = await import('./unit-conversion');
  try {
    // Fifteen digits undo the conversion's rounding: "0.5 ns" is then the same number as 0.5e-9.
    const value = Number(convert(spelt, SI_UNITS[dimension]).toPrecision(15));
    return Number.isFinite(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
