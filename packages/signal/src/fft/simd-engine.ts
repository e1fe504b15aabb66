import type { Transform } from './engine';
import { KERNEL_BINARY } from './kernel-binary';

/** What assembly/fft.ts exports. Every argument but `scale` is an address or a count. */
type Kernel = Record<
  'interleave' | 'separate' | 'radix2' | 'radix3' | 'radix4' | 'oddRadix',
  (...parameters: number[]) => void
>;

// Node and browsers both have these, but the language's own library does not describe them.
declare function atob(encoded: string): string;
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Kernel };
};

/** Enough for powers of two and for 4095 = 3² · 5 · 7 · 13, the period of a sounder of order 12. */
const RADICES = [4, 2, 3, 5, 7, 13];

const COMPLEX_BYTES = 16;
const PAGE_BYTES = 65_536;

let compiled: object | undefined;

/**
 * Lengths with small prime factors, by the WebAssembly SIMD kernel. There are none where that
 * cannot run: in an old browser, under a strict content security policy, or with `--jitless`.
 */
export function simdEngine(length: number): Transform | undefined {
  const radices = radicesOf(length);
  if (!radices) return undefined;
  // The signs; two buffers; the twiddles, which come to length - 1; and each pass's roots.
  const slots = 3 * length + radices.reduce((sum, radix) => sum + radix * radix, 0);
  const instance = instantiate(slots * COMPLEX_BYTES);
  if (!instance) return undefined;
  const { kernel, heap } = instance;

  new Float64Array(heap).set([-1, 1]);
  const buffers = [COMPLEX_BYTES, (1 + length) * COMPLEX_BYTES];
  const tables = tableWriter(heap, (1 + 2 * length) * COMPLEX_BYTES);
  let done = 1;
  const passes = radices.map((radix, index) => {
    const [from, to] = [buffers[index % 2], buffers[(index + 1) % 2]];
    const groups = length / (done * radix);
    const stride = done * COMPLEX_BYTES;
    done *= radix;
    const twiddles = tables.write(groups, radix - 1, (p, j) => (-p * (j + 1)) / (groups * radix));
    if (radix <= 4) {
      const pass = [kernel.radix2, kernel.radix3, kernel.radix4][radix - 2];
      return () => pass(from, to, groups, stride, twiddles);
    }
    const pairs = (radix - 1) / 2;
    const roots = tables.write(pairs, pairs, (j, k) => (((j + 1) * (k + 1)) % radix) / radix);
    return () => kernel.oddRadix(from, to, groups, stride, twiddles, radix, roots);
  });

  // The separate parts enter and leave through whichever buffer is idle at that moment.
  const result = buffers[passes.length % 2];
  const [inRe, inIm, outRe, outIm] = [buffers[1], buffers[(passes.length + 1) % 2]].flatMap(
    (address) => [address, address + 8 * length].map((at) => new Float64Array(heap, at, length)),
  );
  return ({ re, im }, scale) => {
    inRe.set(re);
    inIm.set(im);
    kernel.interleave(inRe.byteOffset, inIm.byteOffset, buffers[0], length);
    for (const pass of passes) pass();
    kernel.separate(result, outRe.byteOffset, outIm.byteOffset, length, scale);
    re.set(outRe);
    im.set(outIm);
  };
}

function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (const radix of RADICES) {
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  }
  return rest === 1 ? radices : undefined;
}

/** Each plan has a memory of its own, which the garbage collector frees with it. */
function instantiate(bytes: number): { kernel: Kernel; heap: ArrayBuffer } | undefined {
  try {
    compiled ??= new WebAssembly.Module(
      Uint8Array.from(atob(KERNEL_BINARY), (character) => character.charCodeAt(0)),
    );
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return { kernel: exports, heap: memory.buffer };
  } catch {
    return undefined;
  }
}

interface TableWriter {
  /** Appends a table of exp(j 2 pi turns), row by row, and returns its address. */
  write(rows: number, columns: number, turns: (row: number, column: number) => number): number;
}

function tableWriter(heap: ArrayBuffer, firstAddress: number): TableWriter {
  const values = new Float64Array(heap);
  let next = firstAddress / 8;
  return {
    write(rows, columns, turns) {
      const address = 8 * next;
      for (let row = 0; row < rows; row++) {
        for (let column = 0; column < columns; column++) {
          const angle = 2 * Math.PI * turns(row, column);
          values[next++] = Math.cos(angle);
          values[next++] = Math.sin(angle);
        }
      }
      return address;
    },
  };
}
