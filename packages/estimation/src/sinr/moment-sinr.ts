/**
 * The SINR of a path, as a power ratio, from samples of its power Y = |a|² at nearby places.
 *
 * A steady path in Gaussian interference has a Rician amplitude. With the mean m and the variance
 * v of Y, the path's own power is sqrt(m² - v), and the rest of m is interference. The result is 0
 * where Y varies too much to hold a steady part, and `Infinity` where it does not vary at all.
 */
export function momentSinr(powers: readonly number[]): number {
  return pooledSinr([powers]);
}

/** The same from several groups of samples, each of which may have a mean power of its own. */
export function pooledSinr(groups: readonly (readonly number[])[]): number {
  let squares = 0;
  let freedom = 0;
  for (const powers of groups) {
    let mean = 0;
    for (const power of powers) mean += power / powers.length;
    if (!(mean > 0)) continue;
    for (const power of powers) squares += (power / mean - 1) ** 2;
    freedom += powers.length - 1;
  }
  // squares / freedom is v / m².
  if (!(squares < freedom)) return 0;
  const steadyShare = Math.sqrt(1 - squares / freedom);
  return steadyShare / (1 - steadyShare);
}

/** A path's power with the free-space loss taken out, so that a changing range is not taken for fading. */
export function powerAtOneMetre(amplitude: number, range: number): number {
  return (amplitude * range) ** 2;
}
