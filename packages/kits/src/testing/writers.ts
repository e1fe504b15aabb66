import { crc32 } from 'node:zlib';

/** One round: the centimetres to each of anchors 1 to 4. */
export type Round = readonly number[];

const hex4 = (n: number) => n.toString(16).padStart(4, '0');
const metres = (cm: number) => (cm / 100).toFixed(2);
const text = (lines: readonly string[], end = '\r\n') =>
  Buffer.from(lines.map((line) => line + end).join(''));

/** Numbers packed by the letters of Python's `struct`, little-endian. */
export function pack(letters: string, ...values: number[]) {
  const sizes: Record<string, number> = { B: 1, H: 2, I: 4, f: 4, Q: 8 };
  const parts = [...letters].map((letter, n) => {
    const part = Buffer.alloc(sizes[letter]);
    if (letter === 'f') part.writeFloatLE(values[n]);
    else if (letter === 'Q') part.writeBigUInt64LE(BigInt(values[n]));
    else part.writeUIntLE(values[n], 0, part.length);
    return part;
  });
  return Buffer.concat(parts);
}

export function usdLog(
  version: number,
  types: [id: number, name: string, ...variables: string[]][],
  records: Buffer[],
) {
  const string = (name: string) => Buffer.from(`${name}\0`);
  const header = types.flatMap(([id, name, ...variables]) => [
    pack('H', id),
    string(name),
    pack('H', variables.length),
    ...variables.map(string),
  ]);
  const body = Buffer.concat([pack('BHH', 0xbc, version, types.length), ...header, ...records]);
  return Buffer.concat([body, pack('I', crc32(body))]);
}

export function withSum(frame: Buffer) {
  frame[frame.length - 1] = frame.subarray(0, -1).reduce((sum, byte) => sum + byte, 0);
  return frame;
}

function tagFrame(round: Round, index: number) {
  const frame = Buffer.alloc(128);
  frame.set([0x55, 0x01, 7, 2]);
  round.forEach((cm, n) => frame.writeIntLE(10 * cm, 22 + 3 * (n + 1), 3));
  frame.writeUInt32LE(20 * index, 108);
  return withSum(frame);
}

interface Writer {
  readonly kit: string;
  /** How it spells anchor n. */
  readonly id: (n: number) => string;
  /** The seconds from one round to the next. */
  readonly interval: number;
  readonly write: (rounds: readonly Round[]) => Buffer;
}

/** Each kit's output, written from the description of its format and with some of its chatter. */
export const WRITERS: Record<string, Writer> = {
  les: {
    kit: 'dwm1001',
    id: hex4,
    interval: 0.1,
    write: (rounds) =>
      text([
        'dwm> les',
        ...rounds.map((round) => {
          const links = round.map((cm, n) => `${hex4(n + 1)}[${n}.50,-1.00,2.00]=${metres(cm)}`);
          return `${links.join(' ')} le_us=2990 est[1.10,2.20,-0.30,77]`;
        }),
      ]),
  },
  lec: {
    kit: 'dwm1001',
    id: hex4,
    interval: 0.1,
    write: (rounds) =>
      text([
        '[000042.580 INF] loc_data: 4',
        ...rounds.map((round) => {
          const links = round.map(
            (cm, n) => `AN${n},${hex4(n + 1)},${n}.50,-1.00,2.00,${metres(cm)}`,
          );
          return `DIST,4,${links.join()}`;
        }),
      ]),
  },
  block: {
    kit: 'dwm3001-json',
    id: (n) => `0x${hex4(n)}`,
    interval: 0.2,
    write: (rounds) =>
      text([
        'ok',
        ...rounds.map((round, Block) => {
          const results = round.map((D_cm, n) => ({
            Addr: `0x${hex4(n + 1)}`,
            Status: 'Ok',
            D_cm,
            LPDoA_deg: 0,
          }));
          return JSON.stringify({
            Block,
            results: [...results, { Addr: '0x0009', Status: 'Err' }],
          });
        }),
      ]),
  },
  session: {
    kit: 'dwm3001-session',
    id: (n) => `0x${hex4(n)}`,
    interval: 0.2,
    write: (rounds) =>
      text([
        'SESSION_STATUS_NTF: {state="ACTIVE"}',
        ...rounds.map((round, index) => {
          const header = `SESSION_INFO_NTF: {session_handle=1, sequence_number=${index}, block_index=${index}, n_measurements=5`;
          const measured = round.map(
            (cm, n) =>
              `[mac_address=0x${hex4(n + 1)}, status="SUCCESS", distance[cm]=${cm}, RSSI[dBm]=-71.5]`,
          );
          return `${header}\r\n\r ${[...measured, '[mac_address=0x0009, status="RX_TIMEOUT"]'].join(';\r\n\r ')}}`;
        }),
      ]),
  },
  links: {
    kit: 'makerfabs-links',
    id: String,
    interval: 1,
    write: (rounds) =>
      text(
        [
          'Connected\r\n',
          ...rounds.map((round) =>
            JSON.stringify({ links: round.map((cm, n) => ({ A: `${n + 1}`, R: metres(cm) })) }),
          ),
        ],
        '',
      ),
  },
  at: {
    kit: 'mauwb',
    id: String,
    interval: 0.1,
    write: (rounds) =>
      text([
        'OK',
        ...rounds.map(
          (round, n) =>
            `AT+RANGE=tid:3,mask:1E,seq:${(250 + n) % 256},range:(0,${round},99,0,0),ancid:(-1,1,2,3,4,5,-1,-1)`,
        ),
      ]),
  },
  rng: {
    kit: 'contiki-uwb',
    id: hex4,
    interval: 0.25,
    write: (rounds) =>
      text(
        rounds.flatMap((round, index) => [
          `TS [${index}] 00aa->0001: 1 2 3 4`,
          ...round.map(
            (cm, n) =>
              `RNG [${index}/${250 * index + n}ms] 00aa->${hex4(n + 1)}: SUCCESS ${cm - 9} bias ${cm} fppwr -81000`,
          ),
        ]),
        '\n',
      ),
  },
  pozyx: {
    kit: 'pozyx',
    id: (n) => `0x${hex4(n)}`,
    interval: 0.25,
    write: (rounds) =>
      text(
        rounds.flatMap((round, index) => [
          'ERROR Ranging, local error code 0x11',
          ...round.map((cm, n) => `0x${hex4(n + 1)} ${250 * index + n} ms, ${10 * cm} mm, -80 dBm`),
        ]),
      ),
  },
  tagFrame: {
    kit: 'linktrack',
    id: String,
    interval: 0.02,
    write: (rounds) => Buffer.concat(rounds.map(tagFrame)),
  },
  usd: {
    kit: 'crazyflie-usd',
    id: String,
    interval: 0.1,
    write: (rounds) =>
      usdLog(
        2,
        [
          [9, 'estDistance', 'stdDev(f)', 'distance(f)', 'id(B)'],
          [65535, 'fixedFrequency', 'acc.x(f)'],
        ],
        rounds.flatMap((round, index) => [
          pack('HQf', 65535, 5e8 + 1e5 * index, 0.5),
          ...round.map((cm, n) => pack('HQffB', 9, 5e8 + 1e5 * index + n, 0.25, cm / 100, n + 1)),
        ]),
      ),
  },
};
