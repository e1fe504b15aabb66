import { sliceSource, viewOf, type ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import type { NumberType } from './elements';

/** A MATLAB v5 file is a run of these, and a matrix is another run of them. */
export interface Element {
  readonly type: number;
  /** The bytes that its tag promises. `data` has fewer if the file is cut off. */
  readonly length: number;
  readonly data: ByteSource;
}

export const MATRIX = 14;
export const COMPRESSED = 15;
export const TAG_BYTES = 8;

const NUMBER_TYPES: Readonly<Record<number, [NumberType['kind'], number] | undefined>> = {
  1: ['int', 1],
  2: ['uint', 1],
  3: ['int', 2],
  4: ['uint', 2],
  5: ['int', 4],
  6: ['uint', 4],
  7: ['float', 4],
  9: ['float', 8],
  12: ['int', 8],
  13: ['uint', 8],
};

/** Names and dimensions are never longer, and the names of a struct's fields together. */
const LONGEST_DESCRIPTION = 2 ** 20;

/** Steps through a run of elements. */
export class ElementReader {
  private offset = 0;

  constructor(
    private readonly source: ByteSource,
    readonly isLittleEndian: boolean,
  ) {}

  get hasMore(): boolean {
    return this.offset + TAG_BYTES <= this.source.size;
  }

  async next(): Promise<Element> {
    if (!this.hasMore) throw this.damaged('a variable ends too early');
    const tag = viewOf(await this.source.read(this.offset, TAG_BYTES));
    const first = tag.getUint32(0, this.isLittleEndian);
    // Up to four bytes of data share the tag, whose first word then holds both length and type.
    const isSmall = first >>> 16 !== 0;
    const type = first & 0xffff;
    const length = isSmall ? first >>> 16 : tag.getUint32(4, this.isLittleEndian);
    if (isSmall && length > 4) throw this.damaged('a tag makes no sense');
    const data = sliceSource(this.source, this.offset + (isSmall ? 4 : TAG_BYTES), length);
    const padded = type === COMPRESSED ? length : 8 * Math.ceil(length / 8);
    this.offset += TAG_BYTES + (isSmall ? 0 : padded);
    return { type, length, data };
  }

  /** The content of a short element. */
  async bytes(): Promise<Uint8Array> {
    const { length, data } = await this.next();
    if (length > data.size || length > LONGEST_DESCRIPTION) {
      throw this.damaged("a variable's description is incomplete");
    }
    return data.read(0, length);
  }

  async integers(): Promise<number[]> {
    const view = viewOf(await this.bytes());
    return Array.from({ length: view.byteLength >> 2 }, (_, n) =>
      view.getUint32(4 * n, this.isLittleEndian),
    );
  }

  /** How an element's numbers are stored, which may be narrower than their class. */
  numberType({ type }: Element): NumberType {
    const known = NUMBER_TYPES[type];
    if (!known) throw this.damaged(`${type} is no type of number`);
    return { kind: known[0], bytes: known[1], isLittleEndian: this.isLittleEndian };
  }

  damaged(sign: string): FormatError {
    return new FormatError(this.source.name, `the MATLAB file is damaged or cut off: ${sign}`);
  }
}
