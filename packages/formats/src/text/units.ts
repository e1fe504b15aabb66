export type Dimension = 'length' | 'time' | 'angle' | 'frequency';

/** Each unit's size in SI, and its spellings in lower case. */
const UNITS: Readonly<Record<Dimension, readonly [scale: number, names: RegExp][]>> = {
  length: [
    [1, /^(m|met(er|re)s?)$/],
    [1e-1, /^dm$/],
    [1e-2, /^(cm|centimet(er|re)s?)$/],
    [1e-3, /^(mm|millimet(er|re)s?)$/],
    [1e3, /^(km|kilomet(er|re)s?)$/],
    [0.0254, /^(in|inch|inches)$/],
    [0.3048, /^(ft|foot|feet)$/],
    [0.9144, /^(yd|yards?)$/],
  ],
  time: [
    [1, /^(s|secs?|seconds?|utc|gmt|unix|epoch|iso|local)$/],
    [1e-3, /^(ms|msecs?|millis|milliseconds?)$/],
    [1e-6, /^([uµμ]s|usecs?|micros|microseconds?)$/],
    [1e-9, /^(ns|nsecs?|nanos|nanoseconds?)$/],
    [60, /^(min|minutes?)$/],
    [3600, /^(h|hours?)$/],
    [86_400, /^(d|days?)$/],
  ],
  angle: [
    [1, /^(rad|radians?)$/],
    [1e-3, /^mrad$/],
    [Math.PI / 180, /^(°|deg|degrees?)$/],
  ],
  frequency: [
    [1, /^hz$/],
    [1e3, /^khz$/],
    [1e6, /^mhz$/],
    [1e9, /^ghz$/],
    [1e12, /^thz$/],
  ],
};

/** The size in SI of a unit as headers spell it, in any letter case, if it is one of `dimension`. */
export function unitScale(unit: string, dimension: Dimension): number | undefined {
  const name = unit.trim().toLowerCase();
  return UNITS[dimension].find(([, names]) => names.test(name))?.[0];
}

/** Divides where the unit is a fraction, so that 2809 mm is exactly the number that 2.809 m is. */
export function toSi(value: number, scale: number): number {
  if (scale >= 1) return value * scale;
  const divisor = Math.round(1 / scale);
  return Math.abs(divisor * scale - 1) < 1e-12 ? value / divisor : value * scale;
}
