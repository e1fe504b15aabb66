import { FormatError } from '../../format-error';

/** An entity, a table's entry or an object: its type, and its groups of a code and a value. */
export class DxfRecord {
  constructor(
    readonly type: string,
    /** Where it begins in the file. */
    readonly line: number,
    readonly codes: number[] = [],
    readonly values: string[] = [],
  ) {}

  text(code: number): string | undefined {
    return this.values[this.codes.indexOf(code)];
  }

  /** Without a `fallback`, a missing number is NaN. */
  number(code: number, fallback = NaN): number {
    return Number(this.text(code) ?? fallback);
  }

  numbers(code: number): number[] {
    return this.values.filter((_, i) => this.codes[i] === code).map(Number);
  }

  /** Whether the flags in group `code` have any of `bits`. */
  has(bits: number, code = 70): boolean {
    return (this.number(code, 0) & bits) !== 0;
  }

  /** The repeated parts, such as vertices: each begins with `code`, and all end at `endCode`. */
  parts(code: number, endCode?: number): DxfRecord[] {
    const parts: DxfRecord[] = [];
    for (let i = 0; i < this.codes.length; i++) {
      if (this.codes[i] === endCode && parts.length > 0) break;
      if (this.codes[i] === code) parts.push(new DxfRecord(this.type, this.line));
      parts.at(-1)?.codes.push(this.codes[i]);
      parts.at(-1)?.values.push(this.values[i]);
    }
    return parts;
  }
}

/** The records of a text DXF. A damaged file would read as fewer walls or wrong ones, so it is refused. */
export function readRecords(text: string, file: string): DxfRecord[] {
  const records: DxfRecord[] = [];
  const pair = /([^\n]*)\n([^\n]*)(?:\n|$)/y;
  // Blank lines at the top are an editor's doing.
  const lead = /^(?:[ \t]*\n)*/.exec(text.slice(0, 1000))?.[0] ?? '';
  pair.lastIndex = lead.length;
  for (let line = lead.split('\n').length, match; (match = pair.exec(text)); line += 2) {
    if (!/^\s*-?\d+\s*$/.test(match[1])) {
      const cause = 'a DXF group code, a whole number, should be here';
      throw new FormatError(file, cause, `line ${line}`);
    }
    const code = Number(match[1]);
    const value = match[2].trim();
    if (isGeometry(code) && (value === '' || !Number.isFinite(Number(value)))) {
      throw new FormatError(file, `"${value.slice(0, 40)}" is not a number`, `line ${line + 1}`);
    }
    if (code === 0 && value === 'EOF') return records;
    if (code === 0) records.push(new DxfRecord(value.toUpperCase(), line + 1));
    else {
      records.at(-1)?.codes.push(code);
      records.at(-1)?.values.push(value);
    }
  }
  throw new FormatError(file, 'the drawing is cut off: it does not end with EOF');
}

/** Coordinates, lengths, angles and extrusion directions. */
function isGeometry(code: number): boolean {
  return (code >= 10 && code < 60) || code === 210 || code === 220 || code === 230;
}
