import { readHead, sliceSource, viewOf, type ByteSource } from '../bytes/byte-source';
import { binaryFormat } from '../bytes/signature';
import { FormatError } from '../format-error';
import { checkLimit } from '../limits';
import { decodeText } from '../text/encoding';
import { counted, quote } from '../text/wording';
import { isReadable, typeName, type NumberType } from './elements';
import { elementCount, namesComplexParts, storedArray, type Variable } from './stored-array';

/** NumPy itself refuses a header of more than 10,000 bytes. */
const LONGEST_HEADER = 2 ** 16;

const NOT_NUMBERS: Readonly<Record<string, string>> = {
  O: 'Python objects',
  U: 'text',
  S: 'text',
  b: 'truth values',
  M: 'dates',
  m: 'time spans',
};

interface ElementType {
  readonly number: NumberType;
  readonly isComplex: boolean;
}

/** Reads the header of a .npy file. The numbers stay in the file until they are asked for. */
export async function readNpy(source: ByteSource, name = ''): Promise<Variable> {
  const { text, dataStart } = await readHeader(source);
  const descr = /['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|(\[.*\]))/.exec(text);
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text);
  const lengths = /['"]shape['"]\s*:\s*\(((?:\s*\d{1,15}L?\s*(?:,|(?=\))))*)\s*\)/.exec(text);
  if (!descr || !order || !lengths) {
    throw new FormatError(source.name, `it is damaged: ${quote(text.trim())}`, 'header');
  }
  const shape = (lengths[1].match(/\d+/g) ?? []).map(Number);
  const element = descr[2] ? pairType(descr[2]) : elementType(descr[1]);
  if (!element) {
    const type = descr[2] ? 'records' : (NOT_NUMBERS[descr[1][1]] ?? `type ${quote(descr[1])}`);
    return { name, shape, type, isComplex: false };
  }

  const { number, isComplex } = element;
  const stride = number.bytes * (isComplex ? 2 : 1);
  const real = { source: sliceSource(source, dataStart), type: number, offset: 0, stride };
  const array = storedArray(
    { shape, isColumnMajor: order[1] === 'True' },
    real,
    isComplex ? { ...real, offset: number.bytes } : undefined,
  );
  const spare = real.source.size - stride * elementCount(shape);
  const warnings =
    spare > 0 ? [`${source.name}: ${counted(spare, 'byte')} after the array went unread`] : [];
  const type = `${isComplex ? 'complex ' : ''}${typeName(number)}`;
  return { name, shape, type, isComplex, open: async () => ({ ...array, warnings }) };
}

async function readHeader(source: ByteSource): Promise<{ text: string; dataStart: number }> {
  const fail = (reason: string): FormatError => new FormatError(source.name, reason, 'header');
  const head = await readHead(source, 12);
  if (binaryFormat(head) !== 'npy') throw fail('this is not a .npy file');
  if (head.length < 12) throw fail('the file ends here');
  const version = head[6];
  if (version < 1 || version > 3) throw fail(`.npy version ${version} is unknown`);
  const [start, length] =
    version === 1 ? [10, viewOf(head).getUint16(8, true)] : [12, viewOf(head).getUint32(8, true)];
  checkLimit(source.name, length, LONGEST_HEADER, 'bytes', 'header');
  if (start + length > source.size) throw fail('the file ends here');
  return { text: decodeText(await source.read(start, length)), dataStart: start + length };
}

/** From NumPy's notation, such as `<c8`. */
function elementType(descr: string): ElementType | undefined {
  const parts = /^([<>|=]?)([fciu])(\d+)$/.exec(descr);
  if (!parts) return undefined;
  const isComplex = parts[2] === 'c';
  const number: NumberType = {
    kind: parts[2] === 'i' ? 'int' : parts[2] === 'u' ? 'uint' : 'float',
    bytes: Number(parts[3]) / (isComplex ? 2 : 1),
    isLittleEndian: parts[1] !== '>',
  };
  return isReadable(number) ? { number, isComplex } : undefined;
}

/** NumPy has no complex integers, so people store them as `[('re', '<i2'), ('im', '<i2')]`. */
function pairType(descr: string): ElementType | undefined {
  const fields = /^\[\('(\w+)', '([^']+)'\), \('(\w+)', '\2'\)\]$/.exec(descr);
  const part = fields && namesComplexParts(fields[1], fields[3]) && elementType(fields[2]);
  return part && !part.isComplex ? { number: part.number, isComplex: true } : undefined;
}
