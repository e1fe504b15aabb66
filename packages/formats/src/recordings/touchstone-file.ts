import { complexBuffer, type ComplexBuffer } from '@mint-uwb/signal';
import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import { readText } from '../text/read-text';
import { unitScale } from '../text/units';
import { quote } from '../text/wording';

/** One sweep of a network analyser. */
export interface Network {
  readonly file: string;
  readonly version: 1 | 2;
  readonly ports: number;
  /** `S` for scattering parameters; else `Y`, `Z`, `H` or `G`. */
  readonly kind: string;
  /** In hertz, rising. */
  readonly frequencies: Float64Array;
  readonly warnings: readonly string[];
  /** The parameter from port `from` to port `to`, which count from 1: S21 is (2, 1). */
  parameter(to: number, from: number): ComplexBuffer;
}

interface Settings {
  frequencyUnit: number;
  kind: string;
  format: 'ma' | 'db' | 'ri';
  hasOptionLine: boolean;
  /** Version 2's, in lower case. */
  readonly keywords: Map<string, string>;
}

interface DataLine {
  readonly text: string;
  readonly line: number;
}

const ONE_LINE_KEYWORD = /^(version|number of .*|two-port data order|matrix format)$/;
const MOST_PORTS = 256;
const NOISE_COLUMNS = 5;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;

/** Reads a Touchstone file of version 1 or 2. */
export async function readTouchstone(source: ByteSource): Promise<Network> {
  const file = source.name;
  const { settings, data } = splitSections(file, await readText(source));
  const { keywords } = settings;
  const version = keywords.has('version') ? 2 : 1;
  const ports = Number(keywords.get('number of ports') ?? /\.[syzhg](\d+)p$/i.exec(file)?.[1]);
  if (!(Number.isInteger(ports) && ports >= 1)) {
    const reason = 'the number of ports is unknown; end the name in .s2p, .s3p and so on';
    throw new FormatError(file, `${reason}, or give [Number of Ports]`);
  }
  checkLimit(file, ports, MOST_PORTS, 'ports');
  if (keywords.has('mixed-mode order')) {
    throw new FormatError(file, 'mixed-mode parameters are not read; export single-ended ones');
  }

  const matrix = keywords.get('matrix format') ?? 'full';
  if (!['full', 'lower', 'upper'].includes(matrix)) {
    throw new FormatError(file, `${quote(matrix)} is no [Matrix Format]`);
  }
  const width = 1 + (matrix === 'full' ? 2 * ports * ports : ports * (ports + 1));
  const { records, isCut } = readRecords(file, data, width, version === 1 && ports === 2);
  const promised = Number(keywords.get('number of frequencies') ?? records.length);
  const mismatch = `it has ${records.length} frequencies, and [Number of Frequencies] says ${promised}`;
  const warnings = isCut
    ? [`${file}: the last frequency is cut off, and was left out`]
    : promised === records.length
      ? []
      : [`${file}: ${mismatch}`];

  /** The place of a parameter among a record's pairs of numbers. Rows and columns count from 0. */
  const pairIndex = (row: number, column: number): number => {
    const [low, high] = [Math.min(row, column), Math.max(row, column)];
    if (matrix === 'lower') return (high * (high + 1)) / 2 + low;
    if (matrix === 'upper') return low * ports - (low * (low + 1)) / 2 + high;
    const isByColumn = ports === 2 && keywords.get('two-port data order') !== '12_21';
    return isByColumn ? column * ports + row : row * ports + column;
  };

  return {
    file,
    version,
    ports,
    kind: settings.kind,
    frequencies: Float64Array.from(records, ([frequency]) => frequency * settings.frequencyUnit),
    warnings,
    parameter: (to, from) => toComplex(records, 1 + 2 * pairIndex(to - 1, from - 1), settings),
  };
}

function splitSections(file: string, text: string): { settings: Settings; data: DataLine[] } {
  const keywords = new Map<string, string>();
  const settings: Settings = {
    frequencyUnit: 1e9,
    kind: 'S',
    format: 'ma',
    hasOptionLine: false,
    keywords,
  };
  const data: DataLine[] = [];
  let section = 'network data';
  for (const [index, whole] of text.split('\n').entries()) {
    const content = whole.replace(/!.*/s, '').trim().toLowerCase();
    const keyword = /^\[([^\]]*)\](.*)$/.exec(content);
    if (keyword) {
      const name = keyword[1].trim().replace(/\s+/g, ' ');
      keywords.set(name, keyword[2].trim());
      // Some tools leave [Network Data] out, and go on from a keyword that takes one line.
      const isOneLine = ONE_LINE_KEYWORD.test(name) && keyword[2].trim() !== '';
      section = isOneLine && section !== 'begin information' ? 'network data' : name;
    } else if (content.startsWith('#')) {
      if (!settings.hasOptionLine) readOptionLine(file, content, index + 1, settings);
    } else if (content !== '' && section === 'network data') {
      data.push({ text: content, line: index + 1 });
    }
  }
  return { settings, data };
}

function readOptionLine(file: string, content: string, line: number, settings: Settings): void {
  settings.hasOptionLine = true;
  // The reference resistance does not change a delay.
  const words = content.replace(/(?<=[#\s])r(?=[\s\d(]|$)[\s\d.,()+\-ej]*/, ' ').match(/[^#\s]+/g);
  for (const word of words ?? []) {
    const unit = unitScale(word, 'frequency');
    if (unit) settings.frequencyUnit = unit;
    else if (/^[syzhg]$/.test(word)) settings.kind = word.toUpperCase();
    else if (word === 'ma' || word === 'db' || word === 'ri') settings.format = word;
    else throw new FormatError(file, `${quote(word)} is no Touchstone option`, `line ${line}`);
  }
}

/** A record is a frequency and its parameters. It starts a line, and may wrap over several. */
function readRecords(
  file: string,
  data: readonly DataLine[],
  width: number,
  mayEndInNoise: boolean,
): { records: number[][]; isCut: boolean } {
  const records: number[][] = [];
  let record: number[] = [];
  for (const { text, line } of data) {
    const fail = (reason: string): FormatError => new FormatError(file, reason, `line ${line}`);
    const numbers = text.split(/\s+/).map((word) => {
      const value = NUMBER.test(word) ? Number(word.replace(',', '.').replace('d', 'e')) : NaN;
      // Some tools write the decibels of a parameter that they did not measure so.
      if (word === '-inf') return -Infinity;
      if (!Number.isFinite(value)) throw fail(`${quote(word)} is not a finite number`);
      return value;
    });
    if (record.length === 0 && !(numbers[0] > (records.at(-1)?.[0] ?? -Infinity))) {
      if (mayEndInNoise && numbers.length === NOISE_COLUMNS) break;
      throw fail('the frequencies must rise');
    }
    record = record.length === 0 ? numbers : record.concat(numbers);
    if (record.length > width) {
      throw fail(`a frequency has ${record.length} numbers, and this many ports need ${width}`);
    }
    if (record.length < width) continue;
    checkLimit(file, records.push(record), LIMITS.samplesPerResponse, 'frequencies');
    record = [];
  }
  if (records.length === 0) {
    const reason = 'it has no complete line of network data';
    throw new FormatError(file, `${reason}; in version 2, they follow [Network Data]`);
  }
  return { records, isCut: record.length > 0 };
}

function toComplex(records: number[][], column: number, { format }: Settings): ComplexBuffer {
  const values = complexBuffer(records.length);
  records.forEach((record, n) => {
    const [first, second] = [record[column], record[column + 1]];
    const [magnitude, angle] = [
      format === 'db' ? 10 ** (first / 20) : first,
      (second * Math.PI) / 180,
    ];
    values.re[n] = format === 'ri' ? first : magnitude * Math.cos(angle);
    values.im[n] = format === 'ri' ? second : magnitude * Math.sin(angle);
  });
  return values;
}
