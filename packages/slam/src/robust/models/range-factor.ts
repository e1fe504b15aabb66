import type { Factor, NoiseLevel, Row, Tails, Variable } from '@mint-uwb/estimation';
import type { VirtualAnchor } from '../site/virtual-anchor';
import type { AgentState } from '../tag/motion-model';
import type { Keyframe } from '../tag/keyframe';
import type { Link } from './link';

/** A measured range, and what its model says of its error. */
export interface RangeMeasurement {
  readonly range: number;
  readonly variance: number;
  readonly tails: Tails;
  /** The tempering exponent, times the probability that the range is this VA's. Default 1. */
  readonly weight?: number;
  readonly level?: NoiseLevel;
  /** Further errors that add to the range, each with a slope. */
  readonly terms?: readonly (readonly [Variable, number])[];
}

/** The range from the agent at a keyframe to an anchor or a VA. */
export class RangeFactor implements Factor {
  readonly measured: number;
  readonly variance: number;
  readonly tails: Tails;
  readonly level?: NoiseLevel;
  robustWeight = 1;
  private readonly weight: number;
  private readonly terms: RangeMeasurement['terms'];
  private readonly agent: AgentState;
  private readonly z?: Variable;

  constructor(
    private readonly link: Link,
    private readonly source: VirtualAnchor,
    keyframe: Keyframe,
    { range, variance, tails, weight = 1, level, terms }: RangeMeasurement,
  ) {
    this.measured = range;
    this.variance = variance;
    this.tails = tails;
    this.level = level;
    this.weight = weight;
    this.terms = terms;
    this.agent = keyframe.state;
    this.z = link.height?.at(keyframe);
  }

  get exponent(): number {
    return this.source.current.isRemoved ? 0 : this.weight;
  }

  predict(row: Row): number {
    const { agent, terms } = this;
    const range = this.link.linearise(
      row,
      this.source.current,
      agent[0].value,
      agent[1].value,
      agent,
      this.z,
    );
    return terms ? range + row.addSum(terms) : range;
  }
}
