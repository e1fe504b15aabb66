/** A possible match of an expected path with a measured one, each named by an index from 0. */
export interface WeightedPair {
  readonly expected: number;
  readonly measured: number;
  /** How much likelier the match is than the one being missed and the other being clutter. */
  readonly ratio: number;
}

const MAX_SWEEPS = 30;
const TOLERANCE = 1e-3;

/**
 * The probability of each pair, given that a path causes at most one measurement and a measurement
 * has at most one cause. Belief propagation after Williams and Lau (2014): exact where the pairs form
 * no loop, and close otherwise.
 */
export function associationProbabilities(pairs: readonly WeightedPair[]): number[] {
  const expectedSums: number[] = [];
  const measuredSums: number[] = [];
  for (const { expected, measured } of pairs) {
    while (expectedSums.length <= expected) expectedSums.push(1);
    while (measuredSums.length <= measured) measuredSums.push(1);
  }
  const offers = pairs.map((pair) => pair.ratio);
  const claims = offers.slice();
  const sumOffers = (): void => {
    expectedSums.fill(1);
    for (let i = 0; i < pairs.length; i++) expectedSums[pairs[i].expected] += offers[i];
  };

  sumOffers();
  for (let sweep = 0, change = 1; sweep < MAX_SWEEPS && change > TOLERANCE; sweep++) {
    measuredSums.fill(1);
    for (let i = 0; i < pairs.length; i++) {
      claims[i] = pairs[i].ratio / Math.max(1, expectedSums[pairs[i].expected] - offers[i]);
      measuredSums[pairs[i].measured] += claims[i];
    }
    change = 0;
    for (let i = 0; i < pairs.length; i++) {
      const offer = pairs[i].ratio / Math.max(1, measuredSums[pairs[i].measured] - claims[i]);
      change = Math.max(change, Math.abs(offer - offers[i]) / expectedSums[pairs[i].expected]);
      offers[i] = offer;
    }
    sumOffers();
  }
  return offers.map((offer, i) => offer / expectedSums[pairs[i].expected]);
}
