import { type Command, Option } from 'commander';
import { addChannelOptions } from '../../cli/channel-options';
import {
  integerBetween,
  numberBetween,
  parseNonNegative,
  parsePoint,
  parsePositive,
  parseSeed,
} from '../../cli/option-parsers';
import type { SimulateFlags } from './run';

const EXAMPLES = `
Writes scene.json with its recording, truth.csv, and building.json: the true walls and anchors.

Examples:
  mint-uwb simulate --out walk
  mint-uwb simulate l-room --people 4 --hide-walls 0,5 --out walk
  mint-uwb simulate scene.json --via 1,1 --via 4,2,3 --via 6,1 --out walk
  mint-uwb track walk/scene.json --truth walk/truth.csv --out result`;

const MEASUREMENTS = [
  'frequency-response',
  'impulse-response',
  'direct-ranges',
  'multipath-ranges',
];

export function register(program: Command): void {
  const command = program
    .command('simulate')
    .summary('make a recording of a walk, with its truth')
    .description('Simulates a walk through a room, and writes a scene that "track" reads.')
    .argument('[room]', 'seminar-room, l-room, or a scene file with anchors', 'seminar-room')
    .option('-o, --out <folder>', 'where the files go', 'simulated')
    .option('--force', 'replace existing files')
    .option('--seed <n>', "chooses the building's errors, the channel and the noise", parseSeed, 1)
    .addOption(
      new Option('--measurement <kind>', 'what is recorded')
        .choices(MEASUREMENTS)
        .default(MEASUREMENTS[0]),
    )
    .option('--odometry', 'record odometry too')
    .option('--json', 'print the summary as JSON')
    .optionsGroup('Walk:')
    .option(
      '--via <x,y[,pause]>',
      'a waypoint, and the seconds to stand there; may be repeated. Without any, a scene file gets a random walk',
      parseWaypoint,
    )
    .option('--duration <s>', 'cut the walk short, or repeat it', parsePositive)
    .option('--speed <m/s>', 'the walking speed', numberBetween(0.001, 100), 0.8)
    .option('--sway <m>', 'the swing to each side', parseNonNegative, 0.02)
    .option('--frame-interval <s>', 'the time between frames', parsePositive, 0.1);
  addChannelOptions(command)
    .option('--people <n>', 'people who stroll about and shadow paths', integerBetween(0, 100), 0)
    .option('--ceiling-height <m>', 'add echoes off floor and ceiling', parsePositive)
    .option(
      '--wall-loss <dB>',
      'let the direct path through walls, at this loss each',
      parseNonNegative,
    )
    .option('--wall-transmission', 'let all paths through plasterboard, glass, wood and doors')
    .option('--random-phase', 'give each response a carrier phase of its own')
    .option('--range-sigma <m>', 'the noise of recorded ranges', parseNonNegative, 0.05)
    .optionsGroup('What the scene gets wrong or leaves out:')
    .option(
      '--plan-error <m>',
      "the standard deviation of each wall's place",
      numberBetween(0, 0.5),
      0.01,
    )
    .option(
      '--anchor-error <m>',
      'the same for each coordinate of an anchor',
      numberBetween(0, 0.5),
      0.01,
    )
    .option('--hide-walls <indices>', 'walls to leave out, counted from 0, or "all"', parseHidden)
    .option(
      '--cabinets <n>',
      'cabinets along the walls that the plan does not show',
      integerBetween(0, 1000),
    )
    .option('--no-start', 'leave out the starting position')
    .addHelpText('after', EXAMPLES)
    .action(async (room: string, flags: SimulateFlags) => (await import('./run')).run(room, flags));
}

function parseWaypoint(text: string, earlier: SimulateFlags['via'] = []): SimulateFlags['via'] {
  const [, place = text, pause = '0'] = /^([^,]*,[^,]*),([^,]*)$/.exec(text) ?? [];
  return [...earlier, { position: parsePoint(place), pause: parseNonNegative(pause) }];
}

function parseHidden(text: string): SimulateFlags['hideWalls'] {
  return text === 'all' ? text : text.split(',').map(integerBetween(0));
}
