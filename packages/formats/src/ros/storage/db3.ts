import type { ByteSource } from '../../bytes/byte-source';
import { FormatError } from '../../format-error';
import { checkLimit, LIMITS } from '../../limits';
import { columnNames, readTable, type SqlValue } from './sqlite';
import { openPages, type Pages } from './sqlite-pages';
import { Damage, secondsOf, type Channel, type Storage } from './storage';

interface SqlTable {
  readonly root: number;
  readonly columns: readonly string[];
}

/** The table of tables, which every database has on its first page. */
const SCHEMA: SqlTable = { root: 1, columns: ['type', 'name', 'tbl_name', 'rootpage', 'sql'] };

/** Opens the SQLite file of rosbag2. From ROS 2 Iron on, it has the definitions of its messages. */
export async function openDb3(source: ByteSource): Promise<Storage> {
  const pages = await openPages(source);
  const damage = new Damage(source.name, 'page');
  damage.isCut = pages.isCut;
  const rowsOf = (table?: SqlTable): Promise<Record<string, SqlValue>[]> =>
    table ? readSmallTable(source.name, pages, table, damage) : Promise.resolve([]);
  const tables = new Map(
    (await rowsOf(SCHEMA)).map(({ name, rootpage, sql }): [SqlValue, SqlTable] => [
      name,
      { root: Number(rootpage), columns: columnNames(String(sql)) },
    ]),
  );
  const messages = tables.get('messages');
  const places = ['topic_id', 'timestamp', 'data'].map(
    (name) => messages?.columns.indexOf(name) ?? -1,
  );
  const [topicAt, timeAt, dataAt] = places;
  if (!messages || !tables.has('topics') || places.includes(-1)) {
    const reason =
      'this SQLite database lacks the tables "topics" and "messages" of a ROS 2 recording';
    throw new FormatError(source.name, reason);
  }

  const definitions = (await rowsOf(tables.get('message_definitions'))).filter(
    ({ encoding }) => encoding === 'ros2msg',
  );
  const channels = new Map<SqlValue, Channel>();
  for (const { id, name, type, serialization_format } of await rowsOf(tables.get('topics'))) {
    const text = definitions.find(
      ({ topic_type }) => topic_type === type,
    )?.encoded_message_definition;
    channels.set(id, {
      topic: String(name ?? ''),
      type: String(type ?? ''),
      encoding: String(serialization_format ?? ''),
      definition: text ? String(text) : undefined,
      count: 0,
    });
  }
  for await (const rows of readTable(pages, messages.root, damage)) {
    for (const { values } of rows) {
      const channel = channels.get(values[topicAt]);
      if (channel) channel.count++;
    }
  }
  return {
    format: 'ROS 2 SQLite recording',
    channels: [...channels.values()],
    damage,
    async read(wanted, visit) {
      for await (const rows of readTable(pages, messages.root, damage)) {
        for (const row of rows) {
          const channel = channels.get(row.values[topicAt]);
          if (!channel || !wanted.has(channel)) continue;
          const values = row.readWhole ? await row.readWhole() : row.values;
          const [time, data] = [values?.[timeAt], values?.[dataAt]];
          const seconds = typeof time === 'bigint' ? secondsOf(time) : Number(time) / 1e9;
          if (data instanceof Uint8Array && visit(channel, seconds, data)) return;
        }
      }
    },
  };
}

/** A table's rows by the names of its columns. SQLite keeps `id` apart from the other values. */
async function readSmallTable(
  file: string,
  pages: Pages,
  { root, columns }: SqlTable,
  damage: Damage,
): Promise<Record<string, SqlValue>[]> {
  const records: Record<string, SqlValue>[] = [];
  for await (const rows of readTable(pages, root, damage)) {
    checkLimit(file, records.length + rows.length, LIMITS.topics, 'topics');
    for (const { id, values, readWhole } of rows) {
      const whole = (await readWhole?.()) ?? values;
      const record = Object.fromEntries(columns.map((name, n) => [name, whole[n] ?? null]));
      records.push({ ...record, id: record.id ?? id });
    }
  }
  return records;
}
