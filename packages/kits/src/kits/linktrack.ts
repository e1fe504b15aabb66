import { EMPTY_QUEUE, refill } from '../byte-queue';
import type { Kit, KitReading } from '../kit';

const HEADER = 0x55;
const [ANCHOR, TAG, LAST_ROLE] = [1, 2, 6];

/** Offsets in Tag_Frame0, which has a slot for each of anchors 0 to 7. */
const TAG_FRAME = { mark: 1, length: 128, id: 2, role: 3, position: 4, ranges: 22, time: 108 };
const SLOTS = 8;

/** Offsets in Node_Frame2 and Node_Frame3, by their marks. A list of nodes follows its count. */
const NODE_FRAMES = new Map([
  [4, { time: 102, count: 118, nodeSize: 13 }],
  [5, { time: 6, count: 20, nodeSize: 7 }],
]);
const NODE_FRAME = { length: 2, role: 4, id: 5 };

/** Nooploop's NLink frames. The last byte of each is the sum of the others. */
export const linkTrack: Kit = {
  id: 'linktrack',
  name: 'LinkTrack (NLink)',
  baudRate: 921_600,
  advice: 'Its frames hold no range. Check that the anchors are on, and on the same channel.',
  createParser(output) {
    let queue = EMPTY_QUEUE;
    let at = 0;
    let isInStep = true;

    /** A run of bytes between two frames counts once. */
    function lose(cause: 'torn' | 'checksum'): void {
      if (isInStep) output.skip(cause, `byte ${queue.offset + at}`);
      isInStep = false;
      at++;
    }

    function scan(isEnded: boolean): void {
      const { bytes, view } = queue;
      while (at < bytes.length) {
        const length = bytes[at] === HEADER ? frameLength(bytes.subarray(at)) : 0;
        const isCut = length === undefined || at + length > bytes.length;
        if (isCut && !isEnded) return;
        if (isCut || length === 0) lose('torn');
        else if (!hasRightSum(bytes.subarray(at, at + length))) lose('checksum');
        else {
          const frame = new DataView(view.buffer, at, length);
          for (const reading of readFrame(frame)) output.emit(reading, `byte ${queue.offset + at}`);
          at += length;
          isInStep = true;
        }
      }
    }

    return {
      push(piece) {
        [queue, at] = [refill(queue, at, piece), 0];
        scan(false);
      },
      end: () => scan(true),
    };
  },
};

/** 0 if no frame starts here, and nothing if it is too early to tell. */
function frameLength(bytes: Uint8Array): number | undefined {
  if (bytes.length <= NODE_FRAME.role) return undefined;
  if (bytes[1] === TAG_FRAME.mark) return bytes[TAG_FRAME.role] === TAG ? TAG_FRAME.length : 0;
  const layout = NODE_FRAMES.get(bytes[1]);
  if (!layout || bytes[NODE_FRAME.role] > LAST_ROLE) return 0;
  if (bytes.length <= layout.count) return undefined;
  const length = bytes[NODE_FRAME.length] | (bytes[NODE_FRAME.length + 1] << 8);
  return length === layout.count + 2 + bytes[layout.count] * layout.nodeSize ? length : 0;
}

function hasRightSum(frame: Uint8Array): boolean {
  return frame.subarray(0, -1).reduce((sum, byte) => sum + byte, 0) % 256 === frame.at(-1);
}

function readFrame(frame: DataView): KitReading[] {
  const metresAt = (at: number): number =>
    (frame.getUint16(at, true) + frame.getInt8(at + 2) * 0x10000) / 1000;
  const layout = NODE_FRAMES.get(frame.getUint8(1));
  const time = frame.getUint32((layout ?? TAG_FRAME).time, true) / 1000;
  if (!layout) {
    const ranges = Array.from({ length: SLOTS }, (_, slot) => ({
      anchor: String(slot),
      range: metresAt(TAG_FRAME.ranges + 3 * slot),
    }));
    const [x, y, z] = [0, 3, 6].map((axis) => metresAt(TAG_FRAME.position + axis));
    return [{ time, tag: String(frame.getUint8(TAG_FRAME.id)), ranges, position: [x, y, z] }];
  }
  const own = String(frame.getUint8(NODE_FRAME.id));
  const nodes = Array.from({ length: frame.getUint8(layout.count) }, (_, n) => {
    const at = layout.count + 1 + n * layout.nodeSize;
    return {
      role: frame.getUint8(at),
      id: String(frame.getUint8(at + 1)),
      range: metresAt(at + 2),
    };
  });
  if (frame.getUint8(NODE_FRAME.role) === ANCHOR) {
    const tags = nodes.filter(({ role }) => role === TAG);
    return tags.map(({ id, range }) => ({ time, tag: id, ranges: [{ anchor: own, range }] }));
  }
  const anchors = nodes.filter(({ role }) => role !== TAG);
  return [{ time, tag: own, ranges: anchors.map(({ id, range }) => ({ anchor: id, range })) }];
}
