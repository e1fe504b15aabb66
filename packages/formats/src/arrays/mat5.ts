import { sliceSource, viewOf, type ByteSource } from '../bytes/byte-source';
import { checkLimit, LIMITS } from '../limits';
import { decodeText } from '../text/encoding';
import { createUnpacker, damagedData, inflate, unpackNow } from './inflate';
import { COMPRESSED, ElementReader, MATRIX, TAG_BYTES, type Element } from './mat5-elements';
import {
  elementCount,
  leadsTo,
  storedArray,
  type Part,
  type StoredArray,
  type Variable,
} from './stored-array';

const HEADER_BYTES = 128;
const [CELL, STRUCT, OPAQUE] = [1, 2, 17];
const [COMPLEX_FLAG, LOGICAL_FLAG] = [0x800, 0x200];
const OTHER_CLASSES: Readonly<Record<number, string>> = { 4: 'text', 5: 'a sparse matrix' };

/** From class 6 on. */
const NUMERIC_CLASSES = 'float64 float32 int8 uint8 int16 uint16 int32 uint32 int64 uint64';

interface Listing {
  readonly isLittleEndian: boolean;
  readonly wanted?: string;
  readonly variables: Variable[];
  /** Structs and cells count too. */
  visited: number;
}

/**
 * Lists the arrays of a MATLAB v5, v6 or v7 file, those in structs and cells too. With `wanted`,
 * it unpacks nothing that cannot hold that variable.
 */
export async function readMat5(source: ByteSource, wanted?: string): Promise<Variable[]> {
  const isLittleEndian = decodeText(await source.read(HEADER_BYTES - 2, 2)) === 'IM';
  const listing: Listing = { isLittleEndian, wanted, variables: [], visited: 0 };
  const reader = new ElementReader(sliceSource(source, HEADER_BYTES), isLittleEndian);
  const unpack = createUnpacker();
  while (reader.hasMore) {
    let element = await reader.next();
    if (element.type === COMPRESSED) element = await openCompressed(element, listing, unpack);
    if (element.type !== MATRIX) throw reader.damaged('it has something other than a variable');
    await listMatrix(element.data, listing, 1);
  }
  return listing.variables;
}

/** A zlib stream: two bytes of header, deflate data that hold one element, and a checksum. */
async function openCompressed(
  { data, length }: Element,
  { isLittleEndian }: Listing,
  unpack: ReturnType<typeof createUnpacker>,
): Promise<Element> {
  const packed = sliceSource(data, 2);
  const tag = viewOf(await inflate(packed, TAG_BYTES));
  if (tag.byteLength < TAG_BYTES || data.size < length) throw damagedData(data.name);
  const checksum = viewOf(await data.read(length - 4, 4)).getUint32(0);
  const size = TAG_BYTES + tag.getUint32(4, isLittleEndian);
  const whole = unpack({ packed, size, isIntact: (bytes) => adler32(bytes) === checksum });
  return {
    type: tag.getUint32(0, isLittleEndian),
    length: size - TAG_BYTES,
    data: sliceSource(whole, TAG_BYTES),
  };
}

async function listMatrix(
  matrix: ByteSource,
  listing: Listing,
  depth: number,
  path?: string,
): Promise<void> {
  checkLimit(matrix.name, depth, LIMITS.nesting, 'levels of structs and cells');
  checkLimit(matrix.name, ++listing.visited, LIMITS.variables, 'variables and fields');
  if (matrix.size === 0) return;
  const reader = new ElementReader(matrix, listing.isLittleEndian);
  const [flags = 0] = await reader.integers();
  const kind = flags & 0xff;
  const shape = kind === OPAQUE ? [] : await reader.integers();
  const ownName = decodeText(await reader.bytes());
  const name = path ?? ownName;
  // MATLAB keeps the insides of its objects in a last variable that has no name.
  if (name === '' || !leadsTo(name, listing.wanted)) return;

  if (kind === CELL || kind === STRUCT) {
    for (const member of await memberNames(reader, name, kind, elementCount(shape))) {
      const { data } = await reader.next();
      if (leadsTo(member, listing.wanted)) await listMatrix(data, listing, depth + 1, member);
    }
    return;
  }
  const number = flags & LOGICAL_FLAG ? undefined : NUMERIC_CLASSES.split(' ')[kind - 6];
  if (number === undefined) {
    const type = flags & LOGICAL_FLAG ? 'truth values' : (OTHER_CLASSES[kind] ?? 'a MATLAB object');
    listing.variables.push({ name, shape, type, isComplex: false });
    return;
  }
  const isComplex = (flags & COMPLEX_FLAG) !== 0;
  let array: Promise<StoredArray> | undefined;
  listing.variables.push({
    name,
    shape,
    type: isComplex ? `complex ${number}` : number,
    isComplex,
    open: () => (array ??= unpackNow(matrix).then(() => openNumbers(reader, shape, isComplex))),
  });
}

/** The names of what a cell or a struct holds, in the order of the file. */
async function memberNames(
  reader: ElementReader,
  name: string,
  kind: number,
  count: number,
): Promise<Iterable<string>> {
  const fields = kind === STRUCT ? await fieldNames(reader) : undefined;
  return (function* () {
    for (let n = 1; n <= count && fields?.length !== 0; n++) {
      if (!fields) yield `${name}{${n}}`;
      else for (const field of fields) yield `${name}${count > 1 ? `(${n})` : ''}.${field}`;
    }
  })();
}

async function fieldNames(reader: ElementReader): Promise<string[]> {
  const [width] = await reader.integers();
  const bytes = await reader.bytes();
  return Array.from({ length: width ? Math.floor(bytes.length / width) : 0 }, (_, n) =>
    decodeText(bytes.subarray(n * width, (n + 1) * width)).replace(/\0.*/s, ''),
  );
}

async function openNumbers(
  reader: ElementReader,
  shape: readonly number[],
  isComplex: boolean,
): Promise<StoredArray> {
  const nextPart = async (): Promise<Part> => {
    const element = await reader.next();
    const type = reader.numberType(element);
    if (element.length !== type.bytes * elementCount(shape)) {
      throw reader.damaged("an array's size does not fit its shape");
    }
    return { source: element.data, type, offset: 0, stride: type.bytes };
  };
  const real = await nextPart();
  return storedArray(
    { shape, isColumnMajor: true },
    real,
    isComplex ? await nextPart() : undefined,
  );
}

/** zlib's checksum, which fflate does not compare. */
function adler32(bytes: Uint8Array): number {
  const [modulus, run] = [65_521, 2048];
  let [a, b] = [1, 0];
  for (let start = 0; start < bytes.length; start += run) {
    const end = Math.min(start + run, bytes.length);
    for (let n = start; n < end; n++) b += a += bytes[n];
    [a, b] = [a % modulus, b % modulus];
  }
  return b * 0x10000 + a;
}
