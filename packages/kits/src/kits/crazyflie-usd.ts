import { EMPTY_QUEUE, refill } from '../byte-queue';
import { crc32 } from '../crc32';
import type { Kit, KitReading } from '../kit';
import { readUsdHeader, type EventType, type UsdHeader } from './crazyflie-header';

const CRC_SIZE = 4;
/** In seconds: after damage, a record is known by its type and a time this near the last one. */
const LONGEST_GAP = 60;
/** In seconds: a Crazyflie's clock counts from its start, so a later time is a garbled one. */
const LATEST_TIME = 1e7;

/** The binary log of the Crazyflie's micro SD card deck, with the Loco positioning events. */
export const crazyflieUsd: Kit = {
  id: 'crazyflie-usd',
  name: 'Crazyflie uSD log',
  advice:
    "It has no ranging events. Add `on:estDistance` or `on:estTDOA` to the card's config.txt.",
  createParser(output) {
    let queue = EMPTY_QUEUE;
    let at = 0;
    let header: ReturnType<typeof readUsdHeader> = 'incomplete';
    let crc = 0;
    let lastTime: number | undefined;
    let previousTime: number | undefined;
    let isInStep = true;
    let hasEmitted = false;
    const place = (): string => `byte ${queue.offset + at}`;

    function scan({ version, types }: UsdHeader): void {
      const { bytes, view } = queue;
      const prefix = version === 1 ? 6 : 10;
      while (at + prefix <= bytes.length) {
        const type = types.get(view.getUint16(at, true));
        const time =
          version === 1
            ? view.getUint32(at + 2, true) / 1e3
            : Number(view.getBigUint64(at + 2, true)) / 1e6;
        const isNear = isInStep || Math.abs(time - (lastTime ?? time)) < LONGEST_GAP;
        if (!type || !isNear || time > LATEST_TIME) {
          if (isInStep) output.skip('torn', place());
          isInStep = false;
          at++;
          continue;
        }
        if (at + prefix + type.size > bytes.length) return;
        const reading = readEvent(type, view, at + prefix);
        if (reading) output.emit({ time, ...reading }, place());
        else output.skip('chatter', place());
        hasEmitted ||= reading !== undefined;
        // One garbled time must not make every later one look far off.
        if (Math.abs(time - (previousTime ?? time)) < LONGEST_GAP) lastTime = time;
        previousTime = time;
        isInStep = true;
        at += prefix + type.size;
      }
    }

    return {
      push(piece) {
        if (header === 'other') return;
        crc = crc32(queue.bytes.subarray(0, at), crc);
        [queue, at] = [refill(queue, at, piece), 0];
        if (header === 'incomplete') {
          header = readUsdHeader(queue.bytes);
          if (typeof header === 'string') return;
          at = header.length;
        }
        scan(header);
      },
      end() {
        if (typeof header === 'string') return;
        // An empty record says whose log this is, even if nothing in it is of use.
        if (!hasEmitted) output.emit({ time: lastTime ?? 0 }, 'byte 0');
        const { bytes, view } = queue;
        const left = bytes.length - at;
        if (isInStep && left !== CRC_SIZE) {
          if (left > 0) output.skip('torn', place());
          return output.warn('the log ends without its checksum, as when the power is cut');
        }
        const end = bytes.length - CRC_SIZE;
        if (end < 0 || crc32(bytes.subarray(0, end), crc) !== view.getUint32(end, true)) {
          output.warn("the log's checksum is wrong, so some of its values may be too");
        }
      },
    };
  },
};

function readEvent(type: EventType, view: DataView, at: number): KitReading | undefined {
  const values = (...names: string[]): number[] =>
    names.flatMap((name) => type.variables.get(name)?.(view, at) ?? []);
  if (type.name === 'estDistance') {
    const [id, range] = values('id', 'distance');
    if (range !== undefined) return { ranges: [{ anchor: String(id), range }] };
  } else if (type.name === 'estTDOA') {
    const [a, b, difference] = values('idA', 'idB', 'distanceDiff');
    if (difference !== undefined) {
      return { differences: [{ anchorA: String(a), anchorB: String(b), difference }] };
    }
  }
  return undefined;
}
