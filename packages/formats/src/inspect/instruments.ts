import type { ByteSource } from '../bytes/byte-source';
import { readLink } from '../recordings/decaranging';
import { isMeasured, sweepWarnings } from '../recordings/touchstone';
import { readTouchstone } from '../recordings/touchstone-file';
import { Extent, formatSpan, type Inspection } from './inspection';

/** More ports give too many parameters to list. */
const LISTED_PORTS = 8;

export async function inspectTouchstone(source: ByteSource, path: string): Promise<Inspection> {
  const network = await readTouchstone(source);
  const { ports, kind, frequencies } = network;
  const numbers = Array.from({ length: Math.min(ports, LISTED_PORTS) }, (_, n) => n + 1);
  const parameters = numbers.flatMap((from) =>
    numbers.map((to) => {
      const { re, im } = network.parameter(to, from);
      const power = re.reduce((sum, value, n) => sum + value ** 2 + im[n] ** 2, 0) / re.length;
      const level = isMeasured({ re, im })
        ? `${(10 * Math.log10(power)).toFixed(1)} dB`
        : undefined;
      return { name: `${kind}${to}${from}`, level, isLink: to !== from };
    }),
  );
  const link = parameters.find(({ level, isLink }) => level && isLink);
  const isUsable = kind === 'S' && link && frequencies.length > 1;
  const measurements = {
    kind: 'touchstone',
    files: { A1: path.replace(/\d+(?=\.\w+$)/, '{$&..?}') },
    parameter: link?.name,
    frameInterval: '? s',
  };
  return {
    format: `Touchstone ${network.version}`,
    facts: {
      ports,
      frequencies: frequencies.length,
      band: formatSpan(frequencies[0] / 1e9, frequencies[frequencies.length - 1] / 1e9, 'GHz'),
    },
    contents: parameters.map(({ name, level = 'not measured' }) => ({
      parameter: name,
      'mean level': level,
    })),
    sceneEntry: isUsable ? { measurements } : undefined,
    notes: [
      isUsable
        ? 'Each position is a file: give a list, or a pattern such as "pos{001..120}.s2p".'
        : 'Tracking needs an S parameter between two ports, at many frequencies.',
    ],
    warnings: frequencies.length > 1 ? sweepWarnings(network) : network.warnings,
  };
}

export async function inspectDecaRanging(source: ByteSource, path: string): Promise<Inspection> {
  const { channel, pulse, exchanges, warnings } = await readLink(source);
  const ranges = new Extent();
  for (const { range } of exchanges) if (range > 0) ranges.add(range);
  return {
    format: 'DecaRanging log',
    facts: {
      channel: `${channel}, at ${pulse.centerFrequency / 1e6} MHz`,
      exchanges: exchanges.length,
      accumulators: exchanges.filter(({ accumulator }) => accumulator).length,
      range: ranges.format('m'),
    },
    sceneEntry: { measurements: { kind: 'decaranging', files: { A1: path } } },
    notes: ['Add the log of each further anchor to "files".'],
    warnings,
  };
}
