import type { Command } from 'commander';
import type { InspectFlags } from './run';

const EXAMPLES = `
Examples:
  mint-uwb inspect walk.mat
  mint-uwb inspect ranges.csv
  mint-uwb inspect walk.bag
  mint-uwb inspect scene.json     checks the scene and every frame of its files`;

export function register(program: Command): void {
  program
    .command('inspect')
    .summary('tell what a file holds, and suggest its scene entry')
    .description(
      "Reads a table, a kit's log, a ROS recording, a NumPy, MATLAB or Touchstone file, a floor plan, a map, a calibration or a scene. Tells what it holds, and suggests the entry for it in scene.json.",
    )
    .argument('<file>', 'the file to look at, or the folder of a ROS 2 recording')
    .option('--definitions <msg...>', '.msg files, for types that a ROS recording does not define')
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: InspectFlags) => (await import('./run')).run(file, flags));
}
