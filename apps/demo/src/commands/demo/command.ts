import type { Command } from 'commander';
import { integerBetween } from '../../cli/option-parsers';
import type { DemoFlags } from './run';

const NOTES = `
The page simulates a room and tracks in it, replays your own recordings, and plans anchors.
It runs in the browser, and is served to this computer only.

Examples:
  mint-uwb demo
  mint-uwb demo --serve --port 9000 > demo.log
  mint-uwb demo --out first-run | cat`;

export function register(program: Command): void {
  program
    .command('demo')
    .summary('see it at work, on a page')
    .description(
      'Serves the page and prints its address. If the output is not a terminal, it tracks a simulated example instead, writes the report and exits.',
    )
    .option('--serve', 'serve the page even if the output is not a terminal')
    .option(
      '--port <n>',
      'the port; 0 takes any free one (default: 8642, if free)',
      integerBetween(0, 65535),
    )
    .option('-o, --out <folder>', 'where the example and its report go', 'out/demo')
    .addHelpText('after', NOTES)
    .action(async (flags: DemoFlags) => (await import('./run')).run(flags));
}
