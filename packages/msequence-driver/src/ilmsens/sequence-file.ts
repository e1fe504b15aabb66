import { SounderError } from '../sounder';

/**
 * The code in a sequence file of an Ilmsens unit, as +1 and -1, for `createCorrelator`. The file has
 * one value a line, or is a comma-separated table that is read column by column. A final 0 that
 * pads it to a power of two is left out. Errors begin with `name`.
 */
export function parseSequenceFile(text: string, name = 'sequence file'): Float64Array {
  const refuse = (cause: string): never => {
    throw new SounderError('invalid-settings', `${name}: ${cause}`);
  };
  const rows = text
    .trim()
    .split(/\r\n?|\n/)
    .map((line) => line.replace(/,\s*$/, '').split(','));
  const values = new Float64Array(rows.length * rows[0].length);
  rows.forEach((cells, row) => {
    if (cells.length !== rows[0].length) {
      refuse(`row ${row + 1} has ${cells.length} values, and the first ${rows[0].length}`);
    }
    cells.forEach((cell, column) => {
      const value = cell.trim() === '' ? NaN : Number(cell);
      if (![-1, 0, 1].includes(value)) refuse(`row ${row + 1} has a value other than 1, 0 or -1`);
      values[column * rows.length + row] = value;
    });
  });

  const isPadded = Number.isInteger(Math.log2(values.length)) && values.at(-1) === 0;
  const chips = isPadded ? values.subarray(0, -1) : values;
  if (chips.length < 3 || !Number.isInteger(Math.log2(chips.length + 1))) {
    refuse(`it has ${chips.length} chips, which is not one less than a power of two`);
  }
  if (chips.includes(0) && chips.includes(-1)) refuse('its chips mix 0 and -1');
  return chips.map((chip) => (chip === 1 ? 1 : -1));
}
