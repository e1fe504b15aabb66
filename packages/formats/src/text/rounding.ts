/** To a millionth: a micrometre, for a length. */
export function rounded(value: number): number {
  return Math.round(value * 1e6) / 1e6;
}

/** To six digits, for a quantity that spans orders of magnitude. */
export function significant(value: number): number {
  return Number(value.toPrecision(6));
}
