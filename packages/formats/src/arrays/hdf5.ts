import type { Dataset, Entity, File, Group, Metadata, Reference } from 'h5wasm';
import { memorySource, readWhole, type ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import { decodeText } from '../text/encoding';
import { isReadable, typeName, type NumberType } from './elements';
import {
  elementCount,
  leadsTo,
  namesComplexParts,
  storedArray,
  type Part,
  type StoredArray,
  type Variable,
} from './stored-array';

type Library = typeof import('h5wasm');

/** HDF5's classes of types. */
const [INTEGER, FLOAT, STRING, REFERENCE] = [0, 1, 3, 7];

/** Where the real and, if there is one, the imaginary part lie in an element. */
type ElementLayout = readonly Omit<Part, 'source'>[];

interface Listing {
  readonly library: Library;
  readonly source: ByteSource;
  readonly file: File;
  /** MATLAB stores its column-major arrays with the axes reversed. */
  readonly isMatlab: boolean;
  readonly wanted?: string;
  readonly variables: Variable[];
  visited: number;
}

/** Lists the arrays of a MATLAB v7.3 file or of any other HDF5 file, with MATLAB's shapes. */
export async function readHdf5(source: ByteSource, wanted?: string): Promise<Variable[]> {
  const isMatlab = decodeText(await source.read(0, 6)) === 'MATLAB';
  return withFile(source, (file, library) => {
    const listing: Listing = { library, source, file, isMatlab, wanted, variables: [], visited: 0 };
    // MATLAB keeps what cells hold under names that start with #.
    for (const key of file.keys().filter((name) => !name.startsWith('#'))) {
      listEntity(() => file.get(key), key, listing, 1);
    }
    return listing.variables;
  });
}

/** Lends the file to the HDF5 library, which is loaded only now and has a file system in memory. */
async function withFile<Result>(
  source: ByteSource,
  use: (file: File, library: Library) => Result,
): Promise<Result> {
  const bytes = await readWhole(source, LIMITS.unpackedBytes);
  const library = await import('h5wasm');
  const hdf5 = await library.ready;
  const path = '/mint-uwb.h5';
  let file: File | undefined;
  hdf5.activate_throwing_error_handler();
  hdf5.FS.writeFile(path, bytes);
  try {
    file = new library.File(path, 'r');
    return use(file, library);
  } catch (error) {
    if (error instanceof FormatError) throw error;
    const reason = 'the HDF5 file is damaged, cut off, or compressed with a plug-in filter';
    throw new FormatError(source.name, reason);
  } finally {
    closeQuietly(file);
    hdf5.FS.unlink(path);
  }
}

function closeQuietly(file: File | undefined): void {
  try {
    file?.close();
  } catch {
    // Nothing was written, and a fault in reading has been reported already.
  }
}

function listEntity(get: () => unknown, name: string, listing: Listing, depth: number): void {
  if (!leadsTo(name, listing.wanted)) return;
  const { library, source } = listing;
  checkLimit(source.name, depth, LIMITS.nesting, 'levels of structs and cells');
  checkLimit(source.name, ++listing.visited, LIMITS.variables, 'variables and fields');
  const entity = get() as Entity | null;
  if (entity instanceof library.Group) listGroup(entity, name, listing, depth);
  else if (!(entity instanceof library.Dataset)) return;
  else if (entity.metadata.type !== REFERENCE) listDataset(entity, name, listing);
  else listReferences(entity, (n) => `${name}{${n}}`, listing, depth);
}

function listGroup(group: Group, name: string, listing: Listing, depth: number): void {
  if ('MATLAB_sparse' in group.attrs) {
    listing.variables.push({ name, shape: [], type: 'a sparse matrix', isComplex: false });
    return;
  }
  for (const key of group.keys()) {
    const member = group.get(key);
    // In an array of structs, each field is a list of references with no class of its own.
    const isOfStructArray =
      member instanceof listing.library.Dataset &&
      member.metadata.type === REFERENCE &&
      !('MATLAB_class' in member.attrs);
    if (isOfStructArray) listReferences(member, (n) => `${name}(${n}).${key}`, listing, depth);
    else listEntity(() => member, `${name}.${key}`, listing, depth + 1);
  }
}

function listReferences(
  dataset: Dataset,
  nameOf: (number: number) => string,
  listing: Listing,
  depth: number,
): void {
  const count = elementCount(dataset.shape ?? []);
  checkLimit(listing.source.name, count, LIMITS.variables, 'variables and fields');
  ([dataset.value].flat() as Reference[]).forEach((reference, n) =>
    listEntity(() => listing.file.dereference(reference), nameOf(n + 1), listing, depth + 1),
  );
}

function listDataset(dataset: Dataset, name: string, listing: Listing): void {
  const { metadata, attrs, path } = dataset;
  const { source, isMatlab, variables } = listing;
  const stored = 'MATLAB_empty' in attrs ? [0, 0] : (metadata.shape ?? [0]);
  const shape = isMatlab ? stored.toReversed() : stored;
  const matlabClass = String(attrs.MATLAB_class?.value ?? 'double');
  const layout = /^(double|single|u?int\d+)$/.test(matlabClass) ? layoutOf(metadata) : undefined;
  if (!layout) {
    const isText = matlabClass === 'char' || metadata.type === STRING;
    const type = isText ? 'text' : matlabClass === 'logical' ? 'truth values' : 'an object';
    variables.push({ name, shape, type, isComplex: false });
    return;
  }
  const isComplex = layout.length === 2;
  const open = async (): Promise<StoredArray> => {
    const size = elementCount(shape) * metadata.size;
    checkLimit(source.name, size, LIMITS.unpackedBytes, 'unpacked bytes');
    const data = memorySource(source.name, await readBytes(source, path, size));
    const [real, imaginary] = layout.map((part) => ({ ...part, source: data }));
    return storedArray({ shape, isColumnMajor: isMatlab }, real, imaginary);
  };
  const type = `${isComplex ? 'complex ' : ''}${typeName(layout[0].type)}`;
  variables.push({ name, shape, type, isComplex, open });
}

function layoutOf(metadata: Metadata): ElementLayout | undefined {
  const members = metadata.compound_type?.members;
  if (members && (members.length !== 2 || !namesComplexParts(members[0].name, members[1].name))) {
    return undefined;
  }
  const layout = (members ?? [{ ...metadata, offset: 0 }]).flatMap((member) => {
    const type: NumberType = {
      kind: member.type === FLOAT ? 'float' : member.signed ? 'int' : 'uint',
      bytes: member.size,
      // The library has turned the bytes round, unless the parts differ in their order.
      isLittleEndian: member.littleEndian || !members || members.every((m) => !m.littleEndian),
    };
    const isNumber = [INTEGER, FLOAT].includes(member.type) && isReadable(type);
    const fits = member.offset + member.size <= metadata.size;
    return isNumber && fits ? [{ type, offset: member.offset, stride: metadata.size }] : [];
  });
  return layout.length === (members?.length ?? 1) ? layout : undefined;
}

/** The library's own `value` would make an array object of every complex number. */
async function readBytes(source: ByteSource, path: string, size: number): Promise<Uint8Array> {
  if (size === 0) return new Uint8Array(0);
  return withFile(source, (file, { Module }) => {
    const address = Module._malloc(size) >>> 0;
    if (address === 0) throw new FormatError(source.name, 'the array does not fit in memory');
    try {
      Module.get_dataset_data(file.file_id, path, null, null, null, BigInt(address));
      return Module.HEAPU8.slice(address, address + size);
    } finally {
      Module._free(address);
    }
  });
}
