import type { RaisedCosinePulse } from '@mint-uwb/signal';

const ROLL_OFF = 0.5;

/** The shortest raised cosine that fits between two frequencies, for a scene that gives no pulse. */
export function pulseForBand(lowest: number, highest: number): RaisedCosinePulse {
  return {
    centerFrequency: (lowest + highest) / 2,
    duration: (1 + ROLL_OFF) / (highest - lowest),
    rollOff: ROLL_OFF,
  };
}
