import { GaussianState, predictConstantVelocity, updateWithRanges } from '@mint-uwb/estimation';
import type { PointEstimate } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { Source } from './map/source';
import type { Settings } from './options';

/**
 * The cost of a range grows with the square of the state. Past this many sources, the one heard
 * longest ago leaves it: it keeps its mean and covariance, and loses only its correlations.
 */
const MOST_SOURCES = 100;
/** The top speed counts as this many standard deviations of a step's change in velocity. */
const SPEED_SIGMAS = 3;

export interface SourceRange {
  readonly source: Source;
  readonly range: number;
  readonly variance: number;
  readonly height: number;
}

/**
 * The extended Kalman filter over the agent and, unless the map is fixed, the sources. A source
 * enters the state when it is first heard; until then it is independent of all else, so nothing is
 * lost by waiting. The filter keeps the `position` and `covariance` of its sources up to date.
 */
export class JointFilter {
  readonly state: GaussianState;
  /** Where each source's x is in the state, the source heard longest ago first. */
  private readonly columns = new Map<Source, number>();

  constructor(
    { position, covariance: [xx, xy, yy] }: PointEstimate,
    private readonly settings: Settings,
  ) {
    const speedVariance = (settings.maxSpeed / 2) ** 2;
    this.state = new GaussianState([], []);
    this.state.append(position, [xx, xy, xy, yy]);
    this.state.append([0, 0], [speedVariance, 0, 0, speedVariance]);
  }

  get position(): Point {
    return [this.state.mean[0], this.state.mean[1]];
  }

  predict(interval: number): void {
    if (interval === 0) return;
    const accelerationSigma = this.settings.maxSpeed / (SPEED_SIGMAS * interval);
    predictConstantVelocity(this.state, interval, accelerationSigma ** 2);
  }

  update(ranges: readonly SourceRange[]): void {
    const isFixed = this.settings.map === 'fixed';
    updateWithRanges(
      this.state,
      ranges.map(({ source, range, variance, height }) => ({
        source: isFixed ? source.position : this.enter(source),
        range,
        variance,
        height,
      })),
    );
    this.publish();
    for (const source of this.columns.keys()) {
      if (this.columns.size <= MOST_SOURCES) break;
      this.remove(source);
    }
  }

  /**
   * Adds a VA that was fitted to ranges from the agent, by (4.7) to (4.9). The source's covariance
   * must be that of the fit, Gz R Gz' with Gz = H⁺.
   *
   * All those ranges count as taken from the present position, whose derivative is -H. So
   * Gx = -H⁺ (-H) is the identity in the agent's x and y: the VA inherits the agent's error.
   */
  augment(source: Source): void {
    const { covariance: p, stride, size } = this.state;
    const [xx, xy, yy] = source.covariance;
    const cross = [...p.subarray(0, size), ...p.subarray(stride, stride + size)];
    const own = [p[0] + xx, p[1] + xy, p[1] + xy, p[stride + 1] + yy];
    this.columns.set(source, this.state.append(source.position, own, cross));
    source.covariance = [own[0], own[1], own[3]];
  }

  remove(source: Source): void {
    const column = this.columns.get(source);
    if (column === undefined) return;
    this.state.remove(column, 2);
    this.columns.delete(source);
    for (const [other, at] of this.columns) if (at > column) this.columns.set(other, at - 2);
  }

  private enter(source: Source): number {
    const [xx, xy, yy] = source.covariance;
    const column = this.columns.get(source) ?? this.state.append(source.position, [xx, xy, xy, yy]);
    this.columns.delete(source);
    this.columns.set(source, column);
    return column;
  }

  private publish(): void {
    const { mean, covariance: p, stride } = this.state;
    for (const [source, column] of this.columns) {
      const corner = column * stride + column;
      source.position = [mean[column], mean[column + 1]];
      source.covariance = [p[corner], p[corner + 1], p[corner + stride + 1]];
    }
  }
}
