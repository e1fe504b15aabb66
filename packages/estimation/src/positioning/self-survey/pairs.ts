/** One reading of the distance between two anchors, in either direction. */
export interface AnchorRange {
  readonly from: string;
  readonly to: string;
  /** In metres. */
  readonly range: number;
}

/** Two anchors by their indices. */
export interface Edge {
  readonly a: number;
  readonly b: number;
}

/** All readings of two anchors as one horizontal range. */
export interface Pair extends Edge {
  /** In metres. */
  readonly range: number;
  /** How far one antenna is above the other, in metres. */
  readonly rise: number;
  /** The variance that the scatter of the readings leaves in their median, in square metres. */
  readonly scatter: number;
}

/** A pair with the standard deviation of its horizontal range. */
export interface NoisyPair extends Pair {
  readonly sigma: number;
}

/** The standard deviation of normal values over their median absolute deviation. */
const SIGMA_PER_MAD = 1.4826;

/** The ids, `firstIds` and then the rest as they come, and one pair for each two that have readings. */
export function poolRanges(
  ranges: readonly AnchorRange[],
  heightOf: (id: string) => number,
  firstIds: readonly string[],
): { ids: string[]; pairs: Pair[] } {
  const indices = new Map<string, number>();
  const indexOf = (id: string): number => {
    if (!indices.has(id)) indices.set(id, indices.size);
    return indices.get(id) ?? 0;
  };
  firstIds.forEach(indexOf);
  const readings = new Map<string, Edge & { rise: number; values: number[] }>();
  for (const { from, to, range } of ranges) {
    if (from === to || !(range > 0 && range < Infinity)) {
      const rule = 'a range must be positive, and between two different anchors';
      throw new RangeError(`${rule}; that from "${from}" to "${to}" is ${range}`);
    }
    const [a, b] = [indexOf(from), indexOf(to)].sort((i, j) => i - j);
    const key = `${a} ${b}`;
    const pair = readings.get(key) ?? { a, b, rise: heightOf(from) - heightOf(to), values: [] };
    pair.values.push(range);
    readings.set(key, pair);
  }
  const pairs = [...readings.values()].map(({ values, ...pair }): Pair => {
    const slant = median(values);
    const spread = SIGMA_PER_MAD * median(values.map((value) => Math.abs(value - slant)));
    // var(median) = (π / 2) s² / n
    const scatter = (Math.PI * spread ** 2) / (2 * values.length);
    return { ...pair, scatter, range: Math.sqrt(Math.max(0, slant ** 2 - pair.rise ** 2)) };
  });
  return { ids: [...indices.keys()], pairs };
}

/** `rangeSigma` is the error that all readings of a pair share, so repeating them does not lessen it. */
export function withNoise(pair: Pair, rangeSigma: number): NoisyPair {
  const sigma = Math.sqrt(rangeSigma ** 2 + pair.scatter);
  const slant = Math.hypot(pair.range, pair.rise);
  // d(range) / d(slant) = slant / range, which levels off where one anchor is above the other.
  const gain = Math.max(1, slant / Math.sqrt(pair.range ** 2 + sigma * Math.abs(pair.rise)) || 1);
  return { ...pair, sigma: sigma * gain };
}

/** For each anchor, its edges and the anchors at their other ends. */
export function incidence<E extends Edge>(
  count: number,
  edges: readonly E[],
): { other: number; edge: E }[][] {
  const lists = Array.from({ length: count }, (): { other: number; edge: E }[] => []);
  for (const edge of edges) {
    lists[edge.a].push({ other: edge.b, edge });
    lists[edge.b].push({ other: edge.a, edge });
  }
  return lists;
}

function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
