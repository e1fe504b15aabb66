import type { Point } from '@mint-uwb/geometry';
import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { counted } from '../text/wording';
import type { TableOptions } from './cell-reader';
import { TRUTH_COLUMNS } from './columns';
import { openTable } from './table';

export interface TimedPosition {
  readonly time: number;
  readonly position: Point;
}

export interface Truth {
  /** In the order of time. There is at least one. */
  readonly positions: readonly TimedPosition[];
  readonly warnings: readonly string[];
}

/** Reads a table with the columns `time`, `x` and `y`. A row with no position is a gap. */
export async function readTruth(source: ByteSource, options?: TableOptions): Promise<Truth> {
  const table = await openTable(source, TRUTH_COLUMNS, options);
  table.require('time', 'x', 'y');
  const positions: TimedPosition[] = [];
  let gaps = 0;
  await table.forEachRow((row) => {
    const time = row.number('time');
    const [x, y] = [row.optionalNumber('x'), row.optionalNumber('y')];
    if (x === undefined || y === undefined) gaps++;
    else positions.push({ time, position: [x, y] });
  });
  if (positions.length === 0) throw new FormatError(source.name, 'the table has no positions');
  const warnings = [...table.warnings];
  if (gaps > 0) warnings.push(`${source.name}: left out ${counted(gaps, 'row')} with no position`);
  return { positions: positions.sort((a, b) => a.time - b.time), warnings };
}
