import type { ByteSource } from '../bytes/byte-source';
import { Readings } from '../readings/readings';
import type { ReadingRequest } from '../readings/request';
import { DIFFERENCE_COLUMNS } from './columns';
import { checkSize } from './range-size';
import { createRowClock } from './row-times';
import { openTable, type Table } from './table';

/** Reads TDoA: each row has the distance to `anchor_b` less that to `anchor_a`. */
export async function readDifferenceTable(
  source: ByteSource,
  request: ReadingRequest,
): Promise<Readings> {
  const table: Table<string> = await openTable(source, DIFFERENCE_COLUMNS, request);
  const timeOf = createRowClock(source.name, table, request.frameInterval);
  table.require('first', 'second', 'difference');
  const readings = new Readings(source.name);
  await table.forEachSoundRow((row) => {
    const [tag, reference, anchor] = [row.text('tag'), row.text('first'), row.text('second')];
    if (reference === '' || anchor === '') row.fail('an anchor has no name');
    if (reference === anchor) row.fail('a difference needs two anchors, and both are the same');
    const value = row.optionalNumber('difference') ?? NaN;
    const time = timeOf(row, tag, `${reference}\n${anchor}`);
    readings.add({ time, tag, reference, anchor, value }, row.place);
  });
  readings.warnings.push(...table.warnings);
  checkSize(readings, 'difference', table.unitOf('difference') !== undefined);
  return readings;
}
