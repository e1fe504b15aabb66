import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { LIMITS } from '../limits';
import { SEGMENT_COLUMNS } from '../plans/read-segments';
import { ODOMETRY_COLUMNS, RANGE_COLUMNS, TIME, TRUTH_COLUMNS } from '../tables/columns';
import { withoutUnit } from '../tables/header';
import { readOdometry } from '../tables/odometry';
import { readRangeList } from '../tables/ranges';
import { openTable, type Table } from '../tables/table';
import { readTruth } from '../tables/truth';
import { quoteList } from '../text/wording';
import { Extent, type Inspection } from './inspection';
import { inspectPlan } from './plans';

const ALL_COLUMNS = { ...RANGE_COLUMNS, ...TRUTH_COLUMNS, ...SEGMENT_COLUMNS, ...ODOMETRY_COLUMNS };
type AnyTable = Table<keyof typeof ALL_COLUMNS>;

const UNKNOWN =
  'this is no scene, plan, array, Touchstone file or DecaRanging log, and as a table,';

/** With more ranges than this for each anchor and frame, they cannot all be direct paths. */
const MULTIPATH_RANGES = 1.5;

/** Tells a table's kind by its columns. */
export async function inspectTable(source: ByteSource, path: string): Promise<Inspection> {
  const table = await openTable(source, ALL_COLUMNS).catch((error: unknown) => {
    if (!(error instanceof FormatError) || !error.reason.startsWith('no header')) throw error;

    throw new FormatError(source.name, `${UNKNOWN} ${error.reason}`);
  });
  if (table.has('x1') && table.has('y2')) return inspectPlan(source, path);
  if (!table.has('time')) {
    throw new FormatError(source.name, `${UNKNOWN} it has neither "time" nor the ends of walls`);
  }
  const isPositions = table.has('x') && table.has('y') && !table.has('range');
  const inspect = table.has('turn') ? odometry : isPositions ? positions : ranges;
  const columns = quoteList(table.headings.filter((heading) => heading !== ''));
  const { facts, ...rest } = await inspect(source, path, table);
  return { facts: { columns, ...facts }, ...rest };
}

async function odometry(source: ByteSource, path: string): Promise<Inspection> {
  const { steps, warnings } = await readOdometry(source);
  const times = new Extent();
  steps.forEach(({ time }) => times.add(time));
  const metres = steps.reduce((sum, { distance }) => sum + Math.abs(distance), 0);
  return {
    format: 'table of odometry',
    facts: { steps: steps.length, time: times.format('s'), distance: `${metres.toFixed(2)} m` },
    sceneEntry: { odometry: { file: path }, startHeading: '? deg' },
    notes: [],
    warnings,
  };
}

async function positions(source: ByteSource, path: string): Promise<Inspection> {
  const { positions, warnings } = await readTruth(source);
  const [times, xs, ys] = [new Extent(), new Extent(), new Extent()];
  for (const { time, position } of positions) {
    times.add(time);
    xs.add(position[0]);
    ys.add(position[1]);
  }
  return {
    format: 'table of positions',
    facts: {
      positions: positions.length,
      time: times.format('s'),
      x: xs.format('m'),
      y: ys.format('m'),
    },
    notes: [`A true walk is no part of a scene; give it to "track" as --truth ${path}`],
    warnings,
  };
}

async function ranges(source: ByteSource, path: string, table: AnyTable): Promise<Inspection> {
  const ids = await anchorIds(source, table);
  if (ids.length === 0) return frameTimes(source, path);
  const list = await readRangeList(source, ids);
  const times = new Extent();
  const own = ids.map(() => ({ count: 0, frames: 0, lastTime: NaN, extent: new Extent() }));
  const rowAt = list.time.ranking();
  let frames = 0;
  for (let rank = 0; rank < list.time.length; rank++) {
    const row = rowAt(rank);
    const [time, range, anchor] = [list.time.at(row), list.range.at(row), own[list.anchor.at(row)]];
    if (time > times.high) frames++;
    times.add(time);
    if (!(range > 0)) continue;
    anchor.count++;
    anchor.extent.add(range);
    if (anchor.lastTime !== time) anchor.frames++;
    anchor.lastTime = time;
  }
  const isMultipath = own.some(({ count, frames }) => count > MULTIPATH_RANGES * frames);
  return {
    format: 'table of ranges',
    facts: { frames, time: times.format('s') },
    contents: own.map(({ count, extent }, n) => ({
      anchor: ids[n],
      ranges: count,
      span: extent.format('m'),
    })),
    sceneEntry: {
      anchors: ids.map((id) => ({ id, position: ['? m', '? m'] })),
      measurements: { kind: 'ranges', file: path, paths: isMultipath ? 'multipath' : 'direct' },
    },
    notes: [],
    warnings: list.warnings,
  };
}

/** The names in the anchor column or, with a column for each anchor, in the header. */
async function anchorIds(source: ByteSource, table: AnyTable): Promise<string[]> {
  if (!table.has('anchor')) {
    if (table.has('range')) return ['A1'];
    const taken = [table.indexOf('time'), table.indexOf('tag')];
    const others = table.headings.filter((heading, n) => heading !== '' && !taken.includes(n));
    return others.map((heading) => withoutUnit(heading, 'length'));
  }
  const ids = new Set<string>();
  const names = await openTable(source, RANGE_COLUMNS);
  await names.forEachRow((row) => {
    if (row.text('anchor') === '') row.fail('the anchor has no name');
    ids.add(row.text('anchor'));
    if (ids.size > LIMITS.anchors)
      row.fail(`there are more anchors than the limit of ${LIMITS.anchors}`);
  });
  if (ids.size === 0) throw new FormatError(source.name, 'the table has no rows');
  return [...ids].sort();
}

async function frameTimes(source: ByteSource, path: string): Promise<Inspection> {
  const table = await openTable(source, { time: TIME });
  const times = new Extent();
  let frames = 0;
  await table.forEachRow((row) => {
    times.add(row.number('time'));
    frames++;
  });
  return {
    format: 'table of frame times',
    facts: { frames, time: times.format('s') },
    sceneEntry: { measurements: { times: path } },
    notes: ['"times" takes the place of "frameInterval".'],
    warnings: table.warnings,
  };
}
