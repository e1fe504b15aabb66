import type { ChannelInput } from '@mint-uwb/msequence-driver';
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  integerBetween,
  numberBetween,
  parseNonNegative,
  parseNumber,
  parsePositive,
  parseSeed,
} from '../cli/option-parsers';

export interface SounderOptions {
  readonly emulator?: boolean;
  readonly seed?: number;
  readonly loss?: number;
  readonly library?: string;
  readonly sensors?: readonly (number | string)[];
  readonly independent?: readonly (number | string)[];
  readonly receivers?: number;
  readonly order?: number;
  readonly clock?: number;
  readonly carrier?: number;
  readonly inputs?: readonly ChannelInput[];
  readonly averages: number;
  readonly rate: number;
}

export interface CalibrationOptions {
  readonly repeats: number;
  readonly lengths?: readonly [transmit: number, receive: number, connector: number];
  readonly velocityFactor?: number;
  readonly distance?: readonly number[];
  readonly extraDelay?: number;
  readonly prompt: boolean;
  readonly pause?: number;
}

/** For a command that measures: it uses a stored calibration, or begins by making one. */
export interface MeasuringOptions extends SounderOptions, CalibrationOptions {
  readonly calibration?: string;
  /** The rate of emulated or replayed time; `Infinity` waits for the consumer instead. */
  readonly speed: number;
  readonly frames?: number;
  readonly duration?: number;
}

export function libraryOption(): Option {
  return new Option('--library <file>', "the vendor's library").env('MINT_UWB_ILMSENS_LIBRARY');
}

export function addSounderOptions(command: Command): Command {
  return command
    .optionsGroup('Sounder:')
    .option('--emulator', 'use the emulator instead of an Ilmsens sounder')
    .option('--order <n>', 'the order of the code (emulator: 12)', integerBetween(2, 16))
    .option('--clock <hertz>', 'the chip rate (emulator: 7e9)', parsePositive)
    .option(
      '--carrier <hertz>',
      'the frequency of the I/Q converter (default: 0, for baseband; emulator: 7e9)',
      parseNonNegative,
    )
    .option(
      '--inputs <list>',
      'the receivers of each anchor: 1,2 at baseband, or I:Q pairs such as 1:2,3:4',
      parseInputs,
    )
    .option('--rate <n>', 'frames a second, as near as the sounder allows', parsePositive, 10)
    .option('--averages <n>', 'software averages in a frame', integerBetween(1), 1)
    .option(
      '--sensors <list>',
      'Ilmsens sensors by number or id, master first (default: 1)',
      parseSensors,
    )
    .option(
      '--independent <list>',
      'sensors that are wired to no other, and stay masters',
      parseSensors,
    )
    .option('--receivers <n>', 'receivers in each sensor (default: 2)', integerBetween(1, 64))
    .addOption(libraryOption())
    .option('--seed <n>', 'which emulated unit, building and walk (default: 1)', parseSeed)
    .option('--loss <share>', 'the share of frames that the emulator loses', numberBetween(0, 0.9));
}

export function addCalibrationOptions(command: Command): Command {
  return command
    .optionsGroup('Calibrating:')
    .addOption(
      new Option('--lengths <tx,rx,adapter>', 'of the antennas and the through adapter, in metres')
        .argParser(parseLengths)
        .conflicts(['distance', 'extraDelay']),
    )
    .addOption(
      new Option('--velocity-factor <share>', 'of the speed of light in them (default: 0.7)')
        .argParser(numberBetween(0.1, 1))
        .conflicts(['distance', 'extraDelay']),
    )
    .addOption(
      new Option(
        '--distance <metres>',
        'or measure their delay at a distance: one, or one an anchor',
      )
        .argParser((text) => text.split(',').map(parsePositive))
        .conflicts('extraDelay'),
    )
    .option('--extra-delay <seconds>', 'or give their delay', numberBetween(-1e-6, 1e-6))
    .option('--repeats <n>', 'frames averaged in each step', integerBetween(1, 1000), 10)
    .option('--no-prompt', 'pause before each step instead of waiting for Enter')
    .option('--pause <seconds>', 'that pause (default: 30; emulator: 0)', numberBetween(0, 3600));
}

export function addMeasuringOptions(command: Command): Command {
  command
    .addOption(
      new Option(
        '--calibration <file>',
        'made by `calibrate`; without it, calibrating comes first',
      ).conflicts(['lengths', 'velocityFactor', 'distance', 'extraDelay']),
    )
    .option('--frames <n>', 'stop after this many frames', integerBetween(1))
    .option('--duration <seconds>', 'stop after this much measured time', parsePositive)
    .option(
      '--speed <factor>',
      'how fast emulated or replayed time runs; "max" drops no frame',
      parseSpeed,
      1,
    );
  return addCalibrationOptions(addSounderOptions(command));
}

function parseSpeed(text: string): number {
  if (text === 'max') return Infinity;
  if (Number(text) > 0) return parseNumber(text);
  throw new InvalidArgumentError('It must be a number above 0, or "max".');
}

/** An id that looks like a number is written `id:1234`. */
function parseSensors(text: string): (number | string)[] {
  return text.split(',').map((item) => {
    const name = item.trim();
    return /^[-+\d.]*$/.test(name) ? integerBetween(1)(name) : name.replace(/^id:/, '');
  });
}

function parseLengths(text: string): number[] {
  const lengths = text.split(',');
  if (lengths.length === 3) return lengths.map(numberBetween(0, 100));
  throw new InvalidArgumentError('It must be three lengths, such as 0.1,0.1,0.03.');
}

function parseInputs(text: string): ChannelInput[] {
  return text.split(',').map((item) => {
    const [, i, q] = /^\s*(\d{1,2})(?::(-?\d{1,2}))?\s*$/.exec(item) ?? [];
    if (!i) throw new InvalidArgumentError('It must be like 1,2 or 1:2,3:4; 1:-2 inverts Q.');
    return q ? { i: Number(i), q: Number(q) } : { i: Number(i) };
  });
}
