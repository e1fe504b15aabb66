import { viewOf } from '../../bytes/byte-source';
import { decodeText } from '../../text/encoding';
import type { MessageType } from './definitions';

// Foxglove's reader compiles a bag's definitions to code, which the page's policy does not run.

type Primitive = readonly [size: number, read: (view: DataView, at: number) => unknown];

const TIME: Primitive = [
  8,
  (view, at) => ({ sec: view.getUint32(at, true), nsec: view.getUint32(at + 4, true) }),
];

const PRIMITIVES = new Map<string, Primitive>([
  ['bool', [1, (view, at) => view.getUint8(at) !== 0]],
  ['int8', [1, (view, at) => view.getInt8(at)]],
  ['uint8', [1, (view, at) => view.getUint8(at)]],
  ['int16', [2, (view, at) => view.getInt16(at, true)]],
  ['uint16', [2, (view, at) => view.getUint16(at, true)]],
  ['int32', [4, (view, at) => view.getInt32(at, true)]],
  ['uint32', [4, (view, at) => view.getUint32(at, true)]],
  ['int64', [8, (view, at) => view.getBigInt64(at, true)]],
  ['uint64', [8, (view, at) => view.getBigUint64(at, true)]],
  ['float32', [4, (view, at) => view.getFloat32(at, true)]],
  ['float64', [8, (view, at) => view.getFloat64(at, true)]],
  ['time', TIME],
  ['duration', TIME],
]);

/** ROS 1 packs a message's fields end to end, with a count before each text and each open list. */
export function createRos1Reader(type: MessageType): (data: Uint8Array) => unknown {
  const fieldsOf = new Map(
    type.map(({ name, definitions }) => [name, definitions.filter((field) => !field.isConstant)]),
  );
  return (data) => {
    const view = viewOf(data);
    let at = 0;
    // Empty messages take no bytes, so the end of the data alone does not end a damaged list.
    let budget = 16 * data.length + 1000;
    const readCount = (): number => view.getUint32((at += 4) - 4, true);
    const read = (name: string): unknown => {
      if (--budget < 0) throw new RangeError('the message is damaged');
      const primitive = PRIMITIVES.get(name);
      if (primitive) return primitive[1](view, (at += primitive[0]) - primitive[0]);
      if (name === 'string') {
        const length = readCount();
        return decodeText(data.subarray(at, (at += length)));
      }
      const fields = fieldsOf.get(name);
      if (!fields) throw new RangeError(`ROS 1 has no type ${name}`);
      const message: Record<string, unknown> = {};
      for (const { name, type, isArray, arrayLength } of fields) {
        message[name] = isArray ? readList(type, arrayLength ?? readCount()) : read(type);
      }
      return message;
    };
    const readList = (name: string, length: number): unknown[] => {
      const list = [];
      while (list.length < length) list.push(read(name));
      return list;
    };
    const message = read(type[0].name ?? '');
    if (at > data.length) throw new RangeError('the message is cut off');
    return message;
  };
}
