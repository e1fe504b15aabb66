import { toSi, unitScale, type Dimension } from '../text/units';
import { quote } from '../text/wording';
import type { Delimiter } from './cells';
import { dateReadings, nearestDay, scanDateTime, type DateOrder } from './date-times';
import { decimalMarks, resolveNumber, scanNumber, splitUnit, type DecimalMark } from './numbers';
import { DAY, daysToSeconds, suspectedUnit } from './time-units';

/** What settles a table that is ambiguous. A scene gives these beside the table's `file`. */
export interface TableOptions {
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** Headings for a table that has none, or other ones. An empty one leaves its column out. */
  readonly columns?: readonly string[];
  /** The matrix to read, if the file is a .npz or MATLAB file that holds several. */
  readonly variable?: string;
  /** The sheet of a workbook. The default is the first that has such a table. */
  readonly sheet?: string;
}

/** What is known of a column before its cells are read. */
export interface ColumnContext extends TableOptions {
  readonly dimension?: Dimension;
  /** The size in SI of the heading's unit, if it has one. */
  readonly scale?: number;
  readonly delimiter: Delimiter;
  /** The first cells of this column. */
  readonly sample: readonly string[];
  /** The decimal marks in the first cells of all numeric columns. */
  readonly tableMarks: ReadonlySet<DecimalMark>;
  /** Throws for a bad cell, naming the line and the column. */
  fail(reason: string): never;
  /** The same for a doubt that concerns the whole column, so that no row is skipped over it. */
  refuse(reason: string): never;
  warn(message: string): void;
}

/** In seconds: the year 5138. A larger time stamp counts in a smaller unit. */
const LATEST_TIME = 1e11;

/** Gives a function from a cell that is not empty to its value in SI. */
export function createCellReader(column: ColumnContext): (cell: string) => number {
  const { dimension, scale = 1 } = column;
  const ownMarks = decimalMarks(column.sample);
  const readDateTime = createDateTimeReader(column);
  if (dimension === 'time' && column.scale === undefined) checkSeconds(column);
  const convert = (value: number, unit: number): number =>
    unit === DAY ? daysToSeconds(value) : toSi(value, unit);

  const readNumber = (text: string, unit: number): number | undefined => {
    const number = scanNumber(text);
    if (!number) return undefined;
    if (number.kind === 'clear') return convert(number.value, unit);
    const decimal = column.decimal ?? (isDecimal(number.mark, unit) ? number.mark : undefined);
    if (decimal) return convert(resolveNumber(text, decimal), unit);
    const readings = `${resolveNumber(text, '.')} or ${resolveNumber(text, ',')}`;
    return column.refuse(
      `${quote(text)} could be ${readings}; save the table without thousands separators, or set "decimal" to "." or "," beside its "file" in the scene`,
    );
  };

  const isDecimal = (mark: DecimalMark, unit: number): boolean => {
    const marks = ownMarks.size > 0 ? ownMarks : column.tableMarks;
    if (marks.size > 0) return marks.size === 1 && marks.has(mark);
    if (mark === '.' && column.delimiter !== ';') return true;
    // Thousands of metres or seconds are rare, and thousands of millimetres are not.
    return column.delimiter !== ',' && unit >= 1;
  };

  const readWithUnit = (cell: string): number | undefined => {
    const parts = splitUnit(cell);
    const unit = parts && dimension && unitScale(parts[1], dimension);
    return parts && unit ? readNumber(parts[0], unit) : undefined;
  };

  return (cell) => {
    const value =
      readNumber(cell, scale) ??
      (dimension === 'time' ? readDateTime(cell) : undefined) ??
      readWithUnit(cell);
    if (value === undefined || !Number.isFinite(value)) {
      const expected = dimension === 'time' ? 'a number or a date-time' : 'a finite number';
      return column.fail(`${quote(cell)} is not ${expected}`);
    }
    if (dimension === 'time' && Math.abs(value) > LATEST_TIME) {
      column.fail(
        `${cell} is too large for seconds; give the unit in the header, as in "time [ms]"`,
      );
    }
    return value;
  };
}

/** Questions times that have no unit and do not look like seconds. */
function checkSeconds({ sample, refuse, warn }: ColumnContext): void {
  const numbers = sample.map(scanNumber).filter((number) => number !== undefined);
  const times = numbers.flatMap((number) => (number.kind === 'clear' ? [number.value] : []));
  const unit = times.length === numbers.length ? suspectedUnit(times) : undefined;
  if (unit === 'days') {
    refuse(
      'the times look like the day numbers of a spreadsheet; head the column "time [d]" or "time [s]"',
    );
  }
  if (unit === 'milliseconds') {
    warn(
      'the times are far apart, and were taken as seconds; head the column "time [ms]" or "time [s]"',
    );
  }
}

/** Date-times become seconds since 1970, so that the tables of one recording agree. */
function createDateTimeReader(column: ColumnContext): (cell: string) => number | undefined {
  const starts = new Map<string, number | undefined>();
  let order = column.dateOrder;
  let guessed: string | undefined;
  let previous: number | undefined;

  const startOf = (date: string): number | undefined => {
    order ??= orderShownBy([...column.sample.map((cell) => scanDateTime(cell)?.date ?? ''), date]);
    const readings = dateReadings(date);
    const isAmbiguous = !order && readings['day-first'] !== readings['month-first'];
    const advice = 'set "dateOrder" to "day-first" or "month-first" beside its "file" in the scene';
    // Within one day, the order moves all times alike.
    if ((guessed && order !== 'day-first') || (isAmbiguous && starts.size > 0)) {
      column.refuse(`day and month cannot be told apart in ${quote(guessed ?? date)}; ${advice}`);
    }
    if (isAmbiguous) {
      guessed = date;
      column.warn(`${quote(date)} was read with the day first; to settle that, ${advice}`);
    }
    return readings[order ?? 'day-first'];
  };

  return (cell) => {
    const { date, seconds } = scanDateTime(cell) ?? {};
    if (date === undefined || seconds === undefined) return undefined;
    if (date === '') return (previous = nearestDay(seconds, previous ?? seconds));
    if (!starts.has(date)) starts.set(date, startOf(date));
    const start = starts.get(date);
    return start === undefined ? undefined : start + seconds;
  };
}

function orderShownBy(dates: readonly string[]): DateOrder | undefined {
  for (const date of new Set(dates)) {
    const { 'day-first': dayFirst, 'month-first': monthFirst } = dateReadings(date);
    if ((dayFirst === undefined) !== (monthFirst === undefined)) {
      return dayFirst === undefined ? 'month-first' : 'day-first';
    }
  }
  return undefined;
}
