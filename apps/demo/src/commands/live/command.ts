import { Option, type Command } from 'commander';
import { integerBetween, parsePositive } from '../../cli/option-parsers';
import { addTrackerOptions, type TrackerFlags } from '../../cli/tracker-options';
import { addMeasuringOptions, type MeasuringOptions } from '../../sounder/options';

export interface LiveOptions extends MeasuringOptions, TrackerFlags {
  readonly replay?: boolean;
  readonly stdin?: boolean;
  readonly maxLag: number;
  readonly record?: string;
  readonly force?: boolean;
  readonly serve?: boolean;
  readonly port?: number;
}

/** The options that only a sounder or its emulator can follow. */
const SOUNDER_ONLY = [
  ...['emulator', 'record', 'calibration', 'order', 'clock', 'carrier', 'inputs', 'rate'],
  ...['averages', 'sensors', 'receivers', 'seed', 'loss', 'lengths', 'distance', 'extraDelay'],
  'independent',
];

const EXAMPLES = `
Frames come from an Ilmsens sounder, unless --emulator, --replay or --stdin is given.
Each estimate is one line of JSON on standard output, with the columns of track.csv.

Examples:
  mint-uwb live --emulator --serve
  mint-uwb live scene.json --calibration calibration.json --record walk
  mint-uwb live walk/scene.json --replay
  echo '{"time":0,"ranges":{"A1":3.2,"A2":4.7}}' | mint-uwb live scene.json --stdin`;

export function register(program: Command): void {
  const command = program
    .command('live')
    .description('track in real time from a sounder, the emulator, a recording or a pipe')
    .argument('[scene]', 'the floor plan and the anchors (emulator: an example room)')
    .addOption(new Option('--replay', "replay the scene's recording").conflicts(SOUNDER_ONLY))
    .addOption(
      new Option('--stdin', 'read ranges or responses as JSON lines').conflicts([
        ...SOUNDER_ONLY,
        'replay',
      ]),
    )
    .option('--max-lag <seconds>', 'drop frames that have waited this long', parsePositive, 0.5)
    .option('--record <folder>', 'also record the frames that are tracked')
    .option('--force', 'replace a recording that is there')
    .option('--serve', 'show the track on the web page')
    .addOption(
      new Option('--port <n>', "the page's port; 0 takes any free one")
        .argParser(integerBetween(0, 65535))
        .implies({ serve: true }),
    );
  addTrackerOptions(addMeasuringOptions(command))
    .addHelpText('after', EXAMPLES)
    .action(async (scene: string | undefined, options: LiveOptions) =>
      (await import('./run')).run(scene, options),
    );
}
