import { complexBuffer, type ComplexBuffer } from '@mint-uwb/signal';
import { readHead, type ByteSource } from '../bytes/byte-source';
import { binaryFormat, SIGNATURE_BYTES, type BinaryFormat } from '../bytes/signature';
import { FormatError } from '../format-error';
import { checkLimit } from '../limits';
import { quote, quoteList, suggest } from '../text/wording';
import { readNpy } from './npy';
import { elementCount, formatShape, type StoredArray, type Variable } from './stored-array';
import { isWorkbook } from './zip';

type Lister = (source: ByteSource, wanted?: string) => Promise<Variable[]>;

const LISTERS: Readonly<Partial<Record<BinaryFormat, Lister>>> = {
  npy: async (source) => [await readNpy(source)],
  zip: async (source) => (await import('./npz')).readNpz(source),
  mat5: async (source, wanted) => (await import('./mat5')).readMat5(source, wanted),
  hdf5: async (source, wanted) => (await import('./hdf5')).readHdf5(source, wanted),
};

/** The format of a file of arrays, or nothing for any other file. */
export async function arrayFormat(source: ByteSource): Promise<BinaryFormat | undefined> {
  const format = binaryFormat(await readHead(source, SIGNATURE_BYTES));
  if (format === 'zip' && (await isWorkbook(source))) return undefined;
  return format && LISTERS[format] ? format : undefined;
}

/** What a file of arrays holds. With `wanted`, the list may leave the other variables out. */
export async function listVariables(source: ByteSource, wanted?: string): Promise<Variable[]> {
  const format = await arrayFormat(source);
  const list = format && LISTERS[format];
  if (list) return list(source, wanted);
  const reason = 'this is no .npy or .npz file, and no MATLAB file of version 5, 7 or 7.3';
  throw new FormatError(source.name, source.size === 0 ? 'the file is empty' : reason);
}

/** Opens the named array of a file or, with no name, the only one that can be meant. */
export async function openArray(source: ByteSource, name?: string): Promise<StoredArray> {
  const variable = name === undefined ? await soleVariable(source) : await named(source, name);
  if (variable.open) return variable.open();
  const place = variable.name === '' ? undefined : `variable ${quote(variable.name)}`;
  throw new FormatError(source.name, `it holds ${variable.type}, not an array of numbers`, place);
}

async function named(source: ByteSource, name: string): Promise<Variable> {
  const found = (await listVariables(source, name)).find((variable) => variable.name === name);
  if (found) return found;
  const names = (await listVariables(source)).map((variable) => variable.name);
  const advice = names[0] === '' ? 'a .npy file has no names' : suggest(name, names);
  throw new FormatError(source.name, `there is no array ${quote(name)}; ${advice}`);
}

async function soleVariable(source: ByteSource): Promise<Variable> {
  const variables = await listVariables(source);
  const arrays = variables.filter(({ open, shape }) => open && elementCount(shape) > 1);
  const sole = [variables, arrays, arrays.filter(({ isComplex }) => isComplex)].find(
    (candidates) => candidates.length === 1,
  );
  if (sole) return sole[0];
  const choices = quoteList(arrays.map(({ name }) => name));
  throw new FormatError(
    source.name,
    arrays.length === 0
      ? 'the file holds no array of numbers'
      : `it holds several arrays; set "variable" beside its "file" to one of ${choices}`,
  );
}

/** The values that a row or a column has in the file, which must be finite. */
export async function readVector(array: StoredArray, limit: number): Promise<ComplexBuffer> {
  if (array.shape.filter((length) => length !== 1).length > 1) {
    const reason = `a row or a column is expected, and the shape is ${formatShape(array.shape)}`;
    throw new FormatError(array.file, reason);
  }
  checkLimit(array.file, array.available, limit, 'values');
  const values = complexBuffer(array.available);
  await array.read(0, values);
  const bad = firstNonFinite(values);
  if (bad) throw new FormatError(array.file, `it is ${bad.value}`, `value ${bad.index}`);
  return values;
}

export function firstNonFinite({
  re,
  im,
}: ComplexBuffer): { index: number; value: number } | undefined {
  for (let index = 0; index < re.length; index++) {
    if (!Number.isFinite(re[index])) return { index, value: re[index] };
    if (!Number.isFinite(im[index])) return { index, value: im[index] };
  }
  return undefined;
}
