import type { RaisedCosinePulse } from '@mint-uwb/signal';
import { EXAMPLE_SCENES } from '@mint-uwb/simulation';
import type { Room } from './track/engine/protocol';

export const EXAMPLE_ROOMS: readonly Room[] = Object.values(EXAMPLE_SCENES).map(
  ({ pulse, ...scene }) => ({ ...scene, centerFrequency: pulse.centerFrequency }),
);

const EXAMPLE_PULSE = EXAMPLE_SCENES['l-room'].pulse;

/** In hertz. */
export const USUAL_CENTER_FREQUENCY = EXAMPLE_PULSE.centerFrequency;
/** In hertz. */
export const USUAL_BANDWIDTH = 1 / EXAMPLE_PULSE.duration;

export function pulseOf(centerFrequency: number, bandwidth: number): RaisedCosinePulse {
  return { ...EXAMPLE_PULSE, centerFrequency, duration: 1 / bandwidth };
}
