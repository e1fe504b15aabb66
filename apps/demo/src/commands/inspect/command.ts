import type { Command } from 'commander';
import type { InspectFlags } from './run';

const EXAMPLES = `
Examples:
  mint-uwb inspect walk.mat
  mint-uwb inspect ranges.csv
  mint-uwb inspect scene.json     checks the scene and every frame of its files`;

export function register(program: Command): void {
  program
    .command('inspect')
    .summary('tell what a file holds, and suggest its scene entry')
    .description(
      'Reads a NumPy, MATLAB or Touchstone file, a table, a DecaRanging log, a floor plan, a map, a calibration or a scene. Tells what it holds, and suggests the entry for it in scene.json.',
    )
    .argument('<file>', 'the file to look at')
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: InspectFlags) => (await import('./run')).run(file, flags));
}
