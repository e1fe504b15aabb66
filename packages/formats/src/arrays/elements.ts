import { viewOf } from '../bytes/byte-source';

/** How one real number is stored. */
export interface NumberType {
  readonly kind: 'float' | 'int' | 'uint';
  readonly bytes: number;
  readonly isLittleEndian: boolean;
}

type Getter = (view: DataView, at: number, isLittleEndian: boolean) => number;

const GETTERS: Readonly<Record<string, Getter | undefined>> = {
  int8: (view, at) => view.getInt8(at),
  int16: (view, at, little) => view.getInt16(at, little),
  int32: (view, at, little) => view.getInt32(at, little),
  int64: (view, at, little) => Number(view.getBigInt64(at, little)),
  uint8: (view, at) => view.getUint8(at),
  uint16: (view, at, little) => view.getUint16(at, little),
  uint32: (view, at, little) => view.getUint32(at, little),
  uint64: (view, at, little) => Number(view.getBigUint64(at, little)),
  float16: getHalf,
  float32: (view, at, little) => view.getFloat32(at, little),
  float64: (view, at, little) => view.getFloat64(at, little),
  float128: getExtended,
};

/** Such as `float32`. */
export function typeName({ kind, bytes }: NumberType): string {
  return `${kind}${8 * bytes}`;
}

export function isReadable(type: NumberType): boolean {
  return GETTERS[typeName(type)] !== undefined;
}

/** Fills `target` with the numbers that lie `stride` bytes apart. */
export function decodeNumbers(
  bytes: Uint8Array,
  type: NumberType,
  stride: number,
  target: Float64Array,
): void {
  const get = GETTERS[typeName(type)] as Getter;
  const view = viewOf(bytes);
  for (let n = 0; n < target.length; n++) target[n] = get(view, n * stride, type.isLittleEndian);
}

function getHalf(view: DataView, at: number, little: boolean): number {
  const bits = view.getUint16(at, little);
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 0x1f, bits & 0x3ff];
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

/** NumPy's `longdouble` on x86: 80 bits in 16 bytes. A number in another layout comes out as NaN. */
function getExtended(view: DataView, at: number, little: boolean): number {
  const mantissa = view.getBigUint64(little ? at : at + 8, little);
  const top = view.getUint16(little ? at + 8 : at + 6, little);
  const [sign, exponent] = [top >> 15 ? -1 : 1, top & 0x7fff];
  if (exponent === 0 && mantissa === 0n) return sign * 0;
  if (exponent === 0x7fff || mantissa >> 63n === 0n) return NaN;
  return sign * (Number(mantissa) / 2 ** 63) * 2 ** (exponent - 16383);
}
