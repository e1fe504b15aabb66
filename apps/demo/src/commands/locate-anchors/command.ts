import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseList, parseNumber, parsePositive } from '../../cli/option-parsers';
import type { LocateFlags } from './run';

const EXAMPLES = `
Examples:
  mint-uwb locate-anchors pairs.csv --out anchors.json
  mint-uwb locate-anchors pairs.csv --heights A=2.4,B=2.4,C=0.5,D=2.4 --out anchors.json`;

export function register(program: Command): void {
  program
    .command('locate-anchors')
    .summary('place anchors from their ranges to each other')
    .description(
      'Reads ranges between anchors, and writes the anchors as a scene has them, each with a covariance. The first is at the origin, the second on the positive x axis, and the next one off that axis has a positive y.',
    )
    .argument('<table>', 'two columns of ids, and range')
    .requiredOption('-o, --out <file.json>', 'the file to write')
    .option(
      '--heights <id=m,...>',
      "every anchor's height above the floor (default: all are level)",
      parseHeights,
    )
    .option(
      '--range-sigma <m>',
      "standard deviation of a pair's range (default: estimated)",
      parsePositive,
    )
    .addOption(new Option('--decimal <mark>', "the table's decimal mark").choices(['.', ',']))
    .option('--force', 'replace a file that holds more than anchors, such as a scene')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: LocateFlags) => (await import('./run')).run(file, flags));
}

function parseHeights(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const entries = parseList(text).map((item) => {
    const at = item.lastIndexOf('=');
    if (at < 1) throw new InvalidArgumentError('It must be id=height, such as A=2.4,B=0.5.');
    return [item.slice(0, at).trim(), parseNumber(item.slice(at + 1))];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}
