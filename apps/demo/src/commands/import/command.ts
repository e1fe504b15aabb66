import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseList, parsePoint, parsePositive } from '../../cli/option-parsers';
import type { ImportFlags } from './run';

const EXAMPLES = `
Examples:
  mint-uwb import office.dxf --list
  mint-uwb import office.dxf --layers wall,windows --material windows=glass --out plan.json
  mint-uwb import house.svg --width 14.5 --out plan.json`;

export function register(program: Command): void {
  program
    .command('import')
    .summary('turn a drawing into a floor plan, with a preview')
    .description(
      'Reads walls from DXF, SVG, GeoJSON or a table of segments. Writes a plan file that a scene can name, and a picture of it.',
    )
    .argument('<file>', 'the drawing')
    .option(
      '-o, --out <path>',
      'a .json file, or a folder for plan.json; the preview goes beside it (default: <name>.plan.json)',
    )
    .option('--list', 'only list the layers')
    .option('--layers <names>', 'the layers that hold walls, parted by commas', parseList)
    .option('--exclude <names>', 'layers, groups or classes to leave out of those', parseList)
    .addOption(
      new Option(
        '--wide-lines <as>',
        'what a wide line gives (default: faces in DXF, centre in SVG)',
      ).choices(['faces', 'centre']),
    )
    .option('--material <layer=material>', "a layer's material; may be repeated", parseMaterial)
    .addOption(
      new Option(
        '--unit <unit>',
        'one unit of the drawing: mm, cm, m, in, ft, a length such as "5 cm", or degrees',
      ).conflicts(['scale', 'width']),
    )
    .addOption(
      new Option('--scale <1:n>', 'the paper scale of an SVG; a plain number is metres a unit')
        .argParser(parseScale)
        .conflicts('width'),
    )
    .option('--width <m>', 'the true extent of the walls along x', parsePositive)
    .option(
      '--origin <x,y>',
      "the point that becomes (0, 0), in the file's own coordinates",
      parsePoint,
    )
    .addOption(new Option('--decimal <mark>', "a table's decimal mark").choices(['.', ',']))
    .option('--json', 'print the summary as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: ImportFlags) => (await import('./run')).run(file, flags));
}

function parseScale(text: string): ImportFlags['scale'] {
  const [paper, real, ...rest] = text.split(':').map(parsePositive);
  if (rest.length > 0) throw new InvalidArgumentError('It must be a ratio such as 1:100.');
  return real === undefined ? { unit: paper } : { paperScale: real / paper };
}

function parseMaterial(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('It must be layer=material, such as windows=glass.');
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}
