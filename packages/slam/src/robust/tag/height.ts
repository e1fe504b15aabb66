import { NoiseLevel } from '@mint-uwb/estimation';
import type { Parameter, Variable } from '@mint-uwb/estimation';
import { heavyTailed } from '../site/site';
import { HEIGHT } from '../tuning';
import type { GaussMarkov, Keyframe } from './keyframe';

/** The height of the agent's antenna. A given one is rough for a hand or a drone, so it may sway. */
export class Height implements GaussMarkov {
  readonly name = 'z';
  readonly correlationTime = HEIGHT.swayTime;
  readonly correlationDistance = HEIGHT.swayDistance;
  readonly wanderTime = HEIGHT.wanderTime;
  readonly level = new NoiseLevel(HEIGHT.swayLevel);
  readonly mean: Parameter;

  constructor(
    given: number,
    private readonly sways: boolean,
  ) {
    this.mean = heavyTailed('mean height', given, sways ? HEIGHT.givenSigma : HEIGHT.mountedSigma);
  }

  at(keyframe: Keyframe): Variable {
    const sigma = keyframe.latest(this) ? HEIGHT.swaySigma : HEIGHT.firstSigma;
    return this.sways ? keyframe.drift(this, sigma ** 2) : this.mean;
  }

  /** As last estimated. */
  asOf(keyframe?: Keyframe): Variable {
    return keyframe?.latest(this) ?? this.mean;
  }
}
