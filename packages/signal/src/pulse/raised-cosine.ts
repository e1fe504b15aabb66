import { SignalError } from '../signal-error';
import type { RaisedCosinePulse, Waveform } from './pulse';
import { sinc } from './sinc';

export function raisedCosineWaveform({ duration, rollOff }: RaisedCosinePulse): Waveform {
  if (!(duration > 0 && duration < Infinity)) {
    throw new SignalError(`A pulse's duration must be a positive time, not ${duration}.`);
  }
  if (!(rollOff >= 0 && rollOff <= 1)) {
    throw new SignalError(`A pulse's roll-off must be from 0 to 1, not ${rollOff}.`);
  }
  const edge = (1 + rollOff) / (2 * duration);

  // sinc(x) cos(pi b x) / (1 - (2 b x)²), with the quotient rewritten so that it has no 0 / 0.
  const atTime = (time: number): number => {
    const x = Math.abs(time) / duration;
    return (sinc(x) * (Math.PI / 2) * sinc(0.5 - rollOff * x)) / (1 + 2 * rollOff * x);
  };

  const atFrequency = (frequency: number): number => {
    const pastHalf = Math.abs(frequency) * duration - 0.5;
    // With no roll-off the spectrum jumps here, and a sum over bins needs the middle of the jump.
    if (Math.abs(pastHalf) < 1e-12) return duration / 2;
    if (Math.abs(pastHalf) >= rollOff / 2) return pastHalf < 0 ? duration : 0;
    return (duration / 2) * (1 - Math.sin((Math.PI * pastHalf) / rollOff));
  };

  // The integrals of f² |P|² and of |P|², for a duration of 1.
  const secondMoment =
    1 / 12 -
    rollOff / 16 +
    rollOff ** 2 * (1 / 4 - 2 / Math.PI ** 2) +
    rollOff ** 3 * (1 / (8 * Math.PI ** 2) - 1 / 48);
  const energy = 1 - rollOff / 4;

  return {
    duration,
    effectiveBandwidth: Math.sqrt(secondMoment / energy) / duration,
    band: [-edge, edge],
    spectrumReach: edge,
    sample: (times) => ({ re: times.map(atTime), im: new Float64Array(times.length) }),
    spectrum: (frequencies) => ({
      re: frequencies.map(atFrequency),
      im: new Float64Array(frequencies.length),
    }),
  };
}
