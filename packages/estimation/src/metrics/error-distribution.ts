/** A step of an empirical distribution: `share` of all errors are `error` or less. */
export interface CdfPoint {
  readonly error: number;
  readonly share: number;
}

/**
 * The error below which each given share of `errors` lies, interpolated linearly between
 * neighbours. A frame with no estimate may count as `Infinity`.
 */
export function errorQuantiles(errors: ArrayLike<number>, shares: readonly number[]): number[] {
  const sorted = ascending(errors);
  if (sorted.length === 0) throw new RangeError('quantiles need at least one error');
  return shares.map((share) => {
    if (!(share >= 0 && share <= 1)) throw new RangeError(`a share is from 0 to 1, not ${share}`);
    const place = share * (sorted.length - 1);
    const below = sorted[Math.floor(place)];
    const above = sorted[Math.ceil(place)];
    return below === above ? below : below + (place % 1) * (above - below);
  });
}

/** The empirical distribution function, with one point for each distinct error. */
export function errorCdf(errors: ArrayLike<number>): CdfPoint[] {
  const sorted = ascending(errors);
  const points: CdfPoint[] = [];
  sorted.forEach((error, i) => {
    if (error !== sorted[i + 1]) points.push({ error, share: (i + 1) / sorted.length });
  });
  return points;
}

function ascending(errors: ArrayLike<number>): Float64Array {
  const sorted = Float64Array.from(errors).sort();
  if (Number.isNaN(sorted.at(-1))) throw new RangeError('an error is NaN');
  return sorted;
}
