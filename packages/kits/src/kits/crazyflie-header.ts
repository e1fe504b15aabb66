const MAGIC = 0xbc;
/** In bytes: a longer header is no header. The firmware allows 20 events of 40 variables. */
const LONGEST_HEADER = 65_536;

type Read = (view: DataView, at: number) => number;

/** The letters of Python's `struct`, each with its size. Half floats are only stepped over. */
const TYPES: Record<string, readonly [number, Read]> = {
  '?': [1, (view, at) => view.getUint8(at)],
  c: [1, (view, at) => view.getUint8(at)],
  b: [1, (view, at) => view.getInt8(at)],
  B: [1, (view, at) => view.getUint8(at)],
  h: [2, (view, at) => view.getInt16(at, true)],
  H: [2, (view, at) => view.getUint16(at, true)],
  e: [2, () => NaN],
  i: [4, (view, at) => view.getInt32(at, true)],
  I: [4, (view, at) => view.getUint32(at, true)],
  l: [4, (view, at) => view.getInt32(at, true)],
  L: [4, (view, at) => view.getUint32(at, true)],
  f: [4, (view, at) => view.getFloat32(at, true)],
  q: [8, (view, at) => Number(view.getBigInt64(at, true))],
  Q: [8, (view, at) => Number(view.getBigUint64(at, true))],
  d: [8, (view, at) => view.getFloat64(at, true)],
};

export interface EventType {
  readonly name: string;
  /** Of the packed values, in bytes. */
  readonly size: number;
  /** By name. Each takes the place where the packed values start. */
  readonly variables: ReadonlyMap<string, Read>;
}

export interface UsdHeader {
  readonly version: 1 | 2;
  readonly types: ReadonlyMap<number, EventType>;
  /** In bytes. */
  readonly length: number;
}

/** The list of event types that opens a Crazyflie's uSD log. */
export function readUsdHeader(bytes: Uint8Array): UsdHeader | 'incomplete' | 'other' {
  let at = 1;
  const uint16 = (): number => bytes[at++] | (bytes[at++] << 8);
  const text = (): string => {
    let read = '';
    while (at < bytes.length && bytes[at] !== 0) read += String.fromCharCode(bytes[at++]);
    at++;
    return read;
  };
  const failure = (): 'incomplete' | 'other' =>
    at > bytes.length && bytes.length < LONGEST_HEADER ? 'incomplete' : 'other';

  if (bytes.length > 0 && bytes[0] !== MAGIC) return 'other';
  const version = uint16();
  const typeCount = uint16();
  if (at > bytes.length || (version !== 1 && version !== 2) || typeCount === 0) return failure();
  const types = new Map<number, EventType>();
  for (let n = 0; n < typeCount; n++) {
    const [id, name, variableCount] = [uint16(), text(), uint16()];
    if (at > bytes.length || !/^[\w.]+$/.test(name)) return failure();
    const variables = new Map<string, Read>();
    let size = 0;
    for (let k = 0; k < variableCount; k++) {
      const [, variable, letter] = /^(.+)\((.)\)$/.exec(text()) ?? [];
      if (at > bytes.length || !Object.hasOwn(TYPES, letter)) return failure();
      const [offset, [width, read]] = [size, TYPES[letter]];
      variables.set(variable, (view, start) => read(view, start + offset));
      size += width;
    }
    types.set(id, { name, size, variables });
  }
  return { version, types, length: at };
}
