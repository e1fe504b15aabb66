import { complexBuffer, type ComplexBuffer } from '@mint-uwb/signal';
import { firstNonFinite } from '../arrays/open-array';
import { elementCount, formatShape, type StoredArray } from '../arrays/stored-array';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import type { Axis } from '../scene/scene';
import { counted, quote } from '../text/wording';
import { lengthOf, resolveAxes } from './axes';

/** An array seen as a run of frames, whatever the order of its axes and of its memory. */
export interface FrameArray {
  readonly file: string;
  /** The complete frames. */
  readonly frameCount: number;
  readonly sampleCount: number;
  readonly isComplex: boolean;
  /** The scene did not say what the axes mean. */
  readonly hasDefaultAxes: boolean;
  /** The file has fewer frames than its header says. */
  readonly isCut: boolean;
  readonly warnings: readonly string[];
  /** Gives each frame's response for each anchor, in buffers of their own. */
  frames(): AsyncGenerator<ComplexBuffer[]>;
}

export interface FrameArrayOptions {
  /** The ids of the anchors that the array holds. */
  readonly anchors: readonly string[];
  readonly axes?: readonly Axis[];
  /** The length that a response must have. */
  readonly samples?: number;
}

/** The values read at a time where a frame's values lie together. */
const BLOCK_VALUES = 2 ** 15;

/** The same where they lie apart. Each piece costs a read, so the block is larger: 32 MB. */
const SCATTERED_BLOCK_VALUES = 2 ** 21;

export function asFrameArray(array: StoredArray, options: FrameArrayOptions): FrameArray {
  const { file, shape } = array;
  const { anchors } = options;
  const axes = resolveAxes(array, options.axes, { ...options, anchors: anchors.length });
  const sampleCount = lengthOf(shape, axes, 'samples');
  const place = `shape ${formatShape(shape)}`;
  checkLimit(file, sampleCount, LIMITS.samplesPerResponse, 'samples a response', place);
  checkLimit(file, sampleCount * anchors.length, LIMITS.samplesPerFrame, 'samples a frame', place);

  // In storage, any array is [outer, frames, inner]: the axes that run slower, then those faster.
  const named = axes.filter((_, n) => n < shape.length);
  const stored = array.isColumnMajor ? named.toReversed() : named;
  const lengths = stored.map((axis) => lengthOf(shape, axes, axis));
  const frameAxis = stored.indexOf('frames');
  const promised = lengthOf(shape, axes, 'frames');
  const outer = elementCount(lengths.slice(0, Math.max(0, frameAxis)));
  const inner = elementCount(lengths.slice(frameAxis + 1));

  const inLastStretch = array.available - (outer - 1) * promised * inner;
  const frameCount = Math.floor(inLastStretch / inner);
  if (frameCount < 1) {
    const reason = promised === 0 ? 'it has no frames' : 'it is cut off, with no frame complete';
    throw new FormatError(file, reason, place);
  }
  const isCut = frameCount < promised;
  const cutWarning = `${file}: the file is cut off or was never closed; reading its ${counted(frameCount, 'complete frame')}`;

  const budget = outer === 1 ? BLOCK_VALUES : SCATTERED_BLOCK_VALUES;
  const blockFrames = Math.min(frameCount, Math.ceil(budget / (outer * inner)));
  const stretch = blockFrames * inner;
  const blockLengths = lengths.map((length, n) => (n === frameAxis ? blockFrames : length));
  const [anchorStride, sampleStride, partStride] = (['anchors', 'samples', 'parts'] as const).map(
    (axis) => elementCount(blockLengths.slice(stored.indexOf(axis) + 1)),
  );
  const hasParts = axes.includes('parts');

  const loadBlock = async (block: ComplexBuffer, first: number, count: number): Promise<void> => {
    if (count === promised) return array.read(0, block);
    for (let n = 0; n < outer; n++) {
      const [from, to] = [n * stretch, n * stretch + count * inner];
      const target = { re: block.re.subarray(from, to), im: block.im.subarray(from, to) };
      await array.read((n * promised + first) * inner, target);
    }
  };

  const gather = (block: ComplexBuffer, start: number): ComplexBuffer => {
    const values = complexBuffer(sampleCount);
    const imaginary = hasParts ? block.re.subarray(partStride) : block.im;
    for (let n = 0, at = start; n < sampleCount; n++, at += sampleStride) {
      values.re[n] = block.re[at];
      values.im[n] = imaginary[at];
    }
    return values;
  };

  return {
    file,
    frameCount,
    sampleCount,
    isComplex: array.isComplex || hasParts,
    hasDefaultAxes: options.axes === undefined,
    isCut,
    warnings: isCut ? [...array.warnings, cutWarning] : array.warnings,
    async *frames() {
      const block = complexBuffer(outer * stretch);
      for (let frame = 0; frame < frameCount; frame++) {
        const inBlock = frame % blockFrames;
        if (inBlock === 0) await loadBlock(block, frame, Math.min(blockFrames, frameCount - frame));
        yield anchors.map((id, anchor) => {
          const values = gather(block, inBlock * inner + anchor * anchorStride);
          const bad = firstNonFinite(values);
          if (!bad) return values;
          const where = `frame ${frame}, anchor ${quote(id)}, sample ${bad.index}`;
          throw new FormatError(file, `the value is ${bad.value}`, where);
        });
      }
    },
  };
}
