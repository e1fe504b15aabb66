import { crc32 } from '@foxglove/crc';
import {
  MCAP_MAGIC,
  McapIndexedReader,
  McapStreamReader,
  Opcode,
  type McapTypes,
} from '@mcap/core';
import { viewOf, type ByteSource } from '../../bytes/byte-source';
import { LIMITS } from '../../limits';
import { decodeText } from '../../text/encoding';
import { unpackChunk } from './compression';
import { Damage, readingAhead, secondsOf, type Channel, type Storage } from './storage';

// The library parses the summary, the schemas and the channels. Its readers of messages stop at the
// first damaged chunk, so the records are walked here.

/** An opcode and a length. */
const RECORD_HEAD = 9;
/** A channel's id, a sequence number, and the times of logging and of publishing. */
const MESSAGE_HEAD = 22;
const DATA_RECORDS = [Opcode.SCHEMA, Opcode.CHANNEL, Opcode.MESSAGE, Opcode.CHUNK];

interface Contents {
  readonly channels: Map<number, Channel>;
  /** Missing where the file has no index of its chunks. */
  readonly chunks?: readonly McapTypes.ChunkIndex[];
}

export async function openMcap(file: ByteSource): Promise<Storage> {
  const source = readingAhead(file);
  const damage = new Damage(file.name, 'chunk');
  const { channels, chunks } = (await readSummary(source)) ?? (await scan(source, damage));
  return {
    format: 'MCAP',
    channels: [...channels.values()],
    damage,
    async read(wanted, visit) {
      const isWanted = (id: number): boolean => wanted.has(channels.get(id) as Channel);
      const offsets = chunks
        ?.filter(({ messageIndexOffsets: ids }) => ids.size === 0 || [...ids.keys()].some(isWanted))
        .map(({ chunkStartOffset }) => Number(chunkStartOffset));
      for await (const { records } of readData(source, damage, offsets)) {
        for (const record of records) {
          const id = channelOf(record);
          if (!isWanted(id)) continue;
          const time = secondsOf(viewOf(record).getBigUint64(RECORD_HEAD + 6, true));
          const data = record.subarray(RECORD_HEAD + MESSAGE_HEAD);
          if (visit(channels.get(id) as Channel, time, data)) return;
        }
      }
    },
  };
}

/** The id of a message's channel, or -1 for any other record. */
function channelOf(record: Uint8Array): number {
  const isMessage = record[0] === Opcode.MESSAGE && record.length >= RECORD_HEAD + MESSAGE_HEAD;
  return isMessage ? record[RECORD_HEAD] + 256 * record[RECORD_HEAD + 1] : -1;
}

function asChannel(channel: McapTypes.Channel, schema?: McapTypes.Schema, count = 0): Channel {
  const hasText = schema && /^ros[12]msg$/.test(schema.encoding) && schema.data.length > 0;
  return {
    topic: channel.topic,
    type: schema?.name ?? '',
    encoding: channel.messageEncoding,
    definition: hasText ? decodeText(schema.data) : undefined,
    count,
  };
}

async function readSummary(source: ByteSource): Promise<Contents | undefined> {
  const readable = {
    size: async () => BigInt(source.size),
    read: (offset: bigint, size: bigint) =>
      source.read(Number(offset), Math.min(Number(size), LIMITS.chunkBytes)),
  };
  const summary = await McapIndexedReader.Initialize({ readable }).catch(() => undefined);
  const counts = summary?.statistics?.channelMessageCounts;
  if (!summary || !counts?.size || summary.channelsById.size === 0) return undefined;
  const channels = new Map<number, Channel>();
  for (const [id, channel] of summary.channelsById) {
    const schema = summary.schemasById.get(channel.schemaId);
    if (!schema && channel.schemaId !== 0) return undefined;
    channels.set(id, asChannel(channel, schema, Number(counts.get(id) ?? 0)));
  }
  return { channels, chunks: summary.chunkIndexes.length > 0 ? summary.chunkIndexes : undefined };
}

/** Without a summary, the whole file is read once to find what it holds. */
async function scan(source: ByteSource, damage: Damage): Promise<Contents> {
  const channels = new Map<number, Channel>();
  const schemas = new Map<number, McapTypes.Schema>();
  for await (const { offset, records } of readData(source, damage)) {
    for (const bytes of records) {
      const channel = channels.get(channelOf(bytes));
      if (channel) channel.count++;
      if (bytes[0] !== Opcode.SCHEMA && bytes[0] !== Opcode.CHANNEL) continue;
      const reader = new McapStreamReader({ noMagicPrefix: true });
      reader.append(bytes);
      const record = damage.attempt(offset, () => reader.nextRecord());
      if (record?.type === 'Schema') schemas.set(record.id, record);
      if (record?.type === 'Channel' && !channels.has(record.id)) {
        channels.set(record.id, asChannel(record, schemas.get(record.schemaId)));
      }
    }
  }
  return { channels };
}

/** The schemas, channels and messages of the chunks at some offsets, or else of the whole file. */
async function* readData(
  source: ByteSource,
  damage: Damage,
  chunkOffsets?: readonly number[],
): AsyncGenerator<{ offset: number; records: Uint8Array[] }> {
  let next = MCAP_MAGIC.length;
  for (let n = 0; n < (chunkOffsets?.length ?? Infinity); n++) {
    const offset = chunkOffsets?.[n] ?? next;
    const head = await source.read(offset, RECORD_HEAD);
    if (!chunkOffsets && (head[0] === Opcode.DATA_END || head[0] === Opcode.FOOTER)) return;
    const size = head.length < RECORD_HEAD || head[0] === 0 ? Infinity : sizeOf(head, 0);
    next = offset + size;
    if (next > source.size && !chunkOffsets) return void (damage.isCut = true);
    if (!chunkOffsets && !DATA_RECORDS.includes(head[0])) continue;
    if (size > LIMITS.chunkBytes || (chunkOffsets && head[0] !== Opcode.CHUNK)) {
      damage.add(offset);
      continue;
    }
    const record = await source.read(offset, size);
    const isChunk = record[0] === Opcode.CHUNK;
    const records = isChunk ? damage.attempt(offset, () => unchunk(source.name, record)) : [record];
    yield { offset, records: records ?? [] };
  }
}

function sizeOf(bytes: Uint8Array, at: number): number {
  return RECORD_HEAD + Number(viewOf(bytes).getBigUint64(at + 1, true));
}

/** A chunk has two times, its unpacked size, a checksum, its compression and its records. */
function unchunk(file: string, record: Uint8Array): Uint8Array[] {
  const body = record.subarray(RECORD_HEAD);
  const view = viewOf(body);
  const [size, crc] = [Number(view.getBigUint64(16, true)), view.getUint32(24, true)];
  const nameEnd = 32 + view.getUint32(28, true);
  const packed = body.subarray(nameEnd + 8, nameEnd + 8 + Number(view.getBigUint64(nameEnd, true)));
  const bytes = unpackChunk(file, decodeText(body.subarray(32, nameEnd)), packed, size);
  if (crc !== 0 && crc32(bytes) !== crc) throw new RangeError('the checksum is wrong');
  const records: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;) {
    const end = at + sizeOf(bytes, at);
    if (end > bytes.length || bytes[at] === 0) throw new RangeError('the record is torn');
    records.push(bytes.subarray(at, end));
    at = end;
  }
  return records;
}
