import type { MeasurementKind } from '@mint-uwb/simulation';
import type { Command } from 'commander';
import { integerBetween, numberBetween } from './option-parsers';

export const MEASUREMENTS: readonly MeasurementKind[] = [
  'frequency-response',
  'impulse-response',
  'direct-ranges',
  'multipath-ranges',
  'tdoa',
];

/** The noise of a ranging kit's range or arrival, in metres. */
export const USUAL_RANGE_SIGMA = 0.05;

/** The channel that `simulate` makes and `plan` assumes. */
export interface ChannelFlags {
  readonly pulseDuration?: number;
  readonly maxOrder: number;
  readonly diffuseLevel: number;
  readonly decayTime: number;
  readonly noiseLevel: number;
}

export function addChannelOptions(command: Command): Command {
  const level = numberBetween(-200, 40);
  return command
    .optionsGroup('Channel (levels are against a direct path of 1 m):')
    .option(
      '--pulse-duration <s>',
      "a raised cosine in place of the scene's pulse, such as 1e-9",
      numberBetween(5e-11, 1e-7),
    )
    .option('--max-order <n>', 'the most reflections on one path', integerBetween(0), 2)
    .option('--diffuse-level <dB>', 'the power of all diffuse multipath', level, -10)
    .option(
      '--decay-time <s>',
      'the time in which it falls to 1/e',
      numberBetween(1e-9, 1e-6),
      20e-9,
    )
    .option('--noise-level <dB>', 'the noise power in the shaped response', level, -50);
}
