import { viewOf, type ByteSource } from '../../bytes/byte-source';
import { FormatError } from '../../format-error';
import { checkLimit, LIMITS } from '../../limits';
import { decodeText } from '../../text/encoding';
import { unpackChunk } from './compression';
import { Damage, readingAhead, type Channel, type Storage } from './storage';

// A ROS 1 bag, format 2.0. @foxglove/rosbag reads only a bag that has its index, which a recorder
// that was killed has not written, and it stops at the first damaged chunk.

const VERSION_LINE = '#ROSBAG V2.0\n';
const OP = { message: 2, bagHeader: 3, chunk: 5, chunkInfo: 6, connection: 7 };

/** A record's header has a few short fields. */
const LONGEST_HEADER = 2 ** 16;

type Fields = ReadonlyMap<string, Uint8Array>;

interface RecordHead {
  readonly op: number;
  readonly fields: Fields;
  readonly dataStart: number;
  readonly end: number;
}

interface ChunkPlace {
  readonly offset: number;
  /** The connections that have messages in it. */
  readonly connections: ReadonlySet<number>;
}

interface Contents {
  readonly channels: Map<number, Channel>;
  readonly chunks: ChunkPlace[];
}

export async function openBag(file: ByteSource): Promise<Storage> {
  const source = readingAhead(file);
  if (decodeText(await source.read(0, VERSION_LINE.length)) !== VERSION_LINE) {
    throw new FormatError(file.name, 'only bags of format 2.0 are read; run "rosbag fix" on it');
  }
  const header = await readHead(source, VERSION_LINE.length);
  if (header?.op !== OP.bagHeader) throw new FormatError(file.name, "the bag's header is damaged");
  if (header.fields.has('encryptor')) throw new FormatError(file.name, 'the bag is encrypted');
  const damage = new Damage(file.name, 'chunk');
  const { channels, chunks } =
    (await readIndex(source, header)) ?? (await scanChunks(source, header.end, damage));
  return {
    format: 'ROS 1 bag',
    channels: [...channels.values()],
    damage,
    async read(wanted, visit) {
      const isWanted = (id: number): boolean => wanted.has(channels.get(id) as Channel);
      for (const { offset, connections } of chunks) {
        if (![...connections].some(isWanted)) continue;
        for (const { op, id, time, data } of await readChunk(source, offset, damage)) {
          if (op !== OP.message || !isWanted(id)) continue;
          if (visit(channels.get(id) as Channel, time, data)) return;
        }
      }
    },
  };
}

/** The connections and chunks as the end of the file lists them, if that list is whole. */
async function readIndex(source: ByteSource, header: RecordHead): Promise<Contents | undefined> {
  const contents: Contents = { channels: new Map(), chunks: [] };
  try {
    const [connections, chunks] = ['conn_count', 'chunk_count'].map((name) =>
      numberOf(header.fields, name),
    );
    let offset = numberOf(header.fields, 'index_pos');
    if (offset === 0) return undefined;
    for (let n = 0; n < connections + chunks; n++) {
      const head = await readHead(source, offset);
      if (!head || head.end > source.size || head.end - offset > LIMITS.chunkBytes)
        return undefined;
      const data = await source.read(head.dataStart, head.end - head.dataStart);
      if (head.op === OP.connection) addChannel(source.name, contents, head.fields, data);
      else if (head.op === OP.chunkInfo)
        addChunk(contents, numberOf(head.fields, 'chunk_pos'), data);
      else return undefined;
      offset = head.end;
    }
    return contents;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function addChunk({ channels, chunks }: Contents, offset: number, counts: Uint8Array): void {
  const [view, connections] = [viewOf(counts), new Set<number>()];
  for (let at = 0; at < counts.length; at += 8) {
    const channel = channels.get(view.getUint32(at, true));
    if (!channel) throw new RangeError('the index names an unknown connection');
    channel.count += view.getUint32(at + 4, true);
    connections.add(view.getUint32(at, true));
  }
  chunks.push({ offset, connections });
}

function addChannel(file: string, { channels }: Contents, head: Fields, data: Uint8Array): void {
  const [id, fields] = [numberOf(head, 'conn'), parseFields(data)];
  if (channels.has(id)) return;
  checkLimit(file, channels.size + 1, LIMITS.topics, 'connections');
  channels.set(id, {
    topic: textOf(head, 'topic'),
    type: textOf(fields, 'type'),
    encoding: 'ros1',
    definition: textOf(fields, 'message_definition'),
    count: 0,
  });
}

/** Without an index, every chunk is read once to find what it holds. */
async function scanChunks(source: ByteSource, start: number, damage: Damage): Promise<Contents> {
  const contents: Contents = { channels: new Map(), chunks: [] };
  damage.isCut = true;
  for (let offset = start, head; (head = await readHead(source, offset)); offset = head.end) {
    if (head.op !== OP.chunk) continue;
    const connections = new Set<number>();
    for (const { op, id, fields, data } of await readChunk(source, offset, damage)) {
      if (op === OP.connection) {
        damage.attempt(offset, () => addChannel(source.name, contents, fields, data));
      }
      const channel = op === OP.message && contents.channels.get(id);
      if (!channel) continue;
      channel.count++;
      connections.add(id);
    }
    contents.chunks.push({ offset, connections });
  }
  return contents;
}

interface ChunkRecord extends RecordHead {
  readonly id: number;
  readonly time: number;
  readonly data: Uint8Array;
}

/** The whole records of a chunk, up to any damage. */
async function readChunk(
  source: ByteSource,
  offset: number,
  damage: Damage,
): Promise<ChunkRecord[]> {
  const head = await readHead(source, offset);
  if (head?.op !== OP.chunk || head.end - offset > LIMITS.chunkBytes) {
    damage.add(offset);
    return [];
  }
  // The recorder writes a chunk's length only when it closes the chunk.
  const isOpen = head.end === head.dataStart;
  const isLast = isOpen || head.end > source.size;
  const packed = await source.read(
    head.dataStart,
    isOpen ? LIMITS.chunkBytes : head.end - head.dataStart,
  );
  const records: ChunkRecord[] = [];
  (isLast ? new Damage(source.name, '') : damage).attempt(offset, () => {
    const [compression, size] = [textOf(head.fields, 'compression'), numberOf(head.fields, 'size')];
    const bytes = unpackChunk(source.name, compression, packed, size);
    for (let at = 0; at < bytes.length;) {
      const record = parseHead(bytes.subarray(at), at);
      if (record.end > bytes.length) throw new RangeError('the record is torn');
      const { fields } = record;
      const time = record.op === OP.message ? timeOf(fields) : NaN;
      const data = bytes.subarray(record.dataStart, record.end);
      records.push({ ...record, id: numberOf(fields, 'conn'), time, data });
      at = record.end;
    }
  });
  return records;
}

/** The header of the record at an offset, if there is a whole one. */
async function readHead(source: ByteSource, offset: number): Promise<RecordHead | undefined> {
  const start = await source.read(offset, 4);
  const length = start.length === 4 ? viewOf(start).getUint32(0, true) : Infinity;
  if (length > LONGEST_HEADER) return undefined;
  const bytes = await source.read(offset, length + 8);
  return new Damage(source.name, '').attempt(offset, () => parseHead(bytes, offset));
}

function parseHead(bytes: Uint8Array, offset: number): RecordHead {
  const view = viewOf(bytes);
  const length = view.getUint32(0, true);
  const dataStart = offset + length + 8;
  const end = dataStart + view.getUint32(length + 4, true);
  const fields = parseFields(bytes.subarray(4, 4 + length));
  return { op: fieldOf(fields, 'op')[0], fields, dataStart, end };
}

/** Each field is its length, and then `name=value`. */
function parseFields(bytes: Uint8Array): Fields {
  const [view, fields] = [viewOf(bytes), new Map<string, Uint8Array>()];
  for (let at = 0; at < bytes.length;) {
    const end = at + 4 + view.getUint32(at, true);
    let name = '';
    for (at += 4; view.getUint8(at) !== 0x3d; at++) name += String.fromCharCode(bytes[at]);
    if (at >= end || end > bytes.length) throw new RangeError('the field is torn');
    fields.set(name, bytes.subarray(at + 1, end));
    at = end;
  }
  return fields;
}

function fieldOf(fields: Fields, name: string): Uint8Array {
  const value = fields.get(name);
  if (!value) throw new RangeError(`there is no field ${name}`);
  return value;
}

function textOf(fields: Fields, name: string): string {
  return decodeText(fieldOf(fields, name));
}

function numberOf(fields: Fields, name: string): number {
  return fieldOf(fields, name).reduceRight((sum, byte) => 256 * sum + byte, 0);
}

function timeOf(fields: Fields): number {
  const view = viewOf(fieldOf(fields, 'time'));
  return view.getUint32(0, true) + view.getUint32(4, true) / 1e9;
}
