import type { Command } from 'commander';
import { integerBetween, numberBetween, parsePositive } from '../../cli/option-parsers';
import type { SurveyFlags } from './run';

const NOTES = `
Each anchor and virtual anchor is fitted to the ranges of its path, and gets the
SINR of that path. One that is heard in under half of its frames is not moved.
Walk past every wall, with turns: one straight line fixes a point only roughly.

It writes:
  map.json   for track --load-map
  map.svg    the map and the walk, as a picture

Example:
  mint-uwb survey scene.json --truth truth.csv --out surveyed
  mint-uwb track other-walk.json --load-map surveyed/map.json --out result`;

export function register(program: Command): void {
  program
    .command('survey')
    .summary('correct a map from a walk with known positions')
    .description('Corrects anchors and virtual anchors from a walk whose positions are known.')
    .argument('<scene.json>', 'the floor plan, the anchors and the recording')
    .requiredOption('--truth <csv>', 'time,x,y of the walk; frames outside it are left out')
    .requiredOption('-o, --out <folder>', 'where to write; its other files are left alone')
    .option('--max-order <n>', 'most reflections on one path (default: 2)', integerBetween(0, 10))
    .option(
      '--cutoff <m>',
      'largest range difference that is associated (default: 0.15)',
      parsePositive,
    )
    .option(
      '--map-sigma <m>',
      'error that each reflection adds to a VA of the plan; an anchor has half (default: 0.03)',
      parsePositive,
    )
    .option(
      '--max-paths <n>',
      'most paths extracted from a response (default: 20)',
      integerBetween(1, 1000),
    )
    .option(
      '--threshold <share>',
      'stop extracting below this share of the peak (default: 0.01)',
      numberBetween(0, 0.999),
    )
    .option('--json', 'print the summary as JSON')
    .addHelpText('after', NOTES)
    .action(async (scene: string, flags: SurveyFlags) => (await import('./run')).run(scene, flags));
}
