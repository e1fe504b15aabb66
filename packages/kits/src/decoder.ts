import type { Kit, SkipCause } from './kit';
import { openKitStream, type KitStream } from './kit-stream';
import { KITS } from './known-kits';
import type { KitRecord } from './record';

/** In bytes: the kits are offered this much at a time, so that the earliest record decides. */
const TRIAL_STEP = 256;

export interface KitDecoderOptions {
  /** The formats to tell apart: `KITS` unless given. Add your own, or name just one. */
  readonly kits?: readonly Kit[];
  /** The seconds between rounds, for records with no time. The kit's default unless given. */
  readonly interval?: number;
}

/** Turns a kit's bytes into records. No content makes it throw. */
export interface KitDecoder {
  /** Takes the next piece, of any size, and gives the records that it completes. */
  push(bytes: Uint8Array): KitRecord[];
  /** Ends the stream, and gives what was still held back. */
  end(): KitRecord[];
  /** Known from the first record on. */
  readonly kit: Kit | undefined;
  /** How many records or lines were left out, in whole or in part, for each cause. */
  readonly skipped: Readonly<Record<SkipCause, number>>;
  /** What the user should hear of the stream so far, as clauses to follow a file's name. */
  warnings(): string[];
}

/** A decoder that tells the kit by content: the first format to yield a record has the stream. */
export function createKitDecoder({ kits = KITS, interval }: KitDecoderOptions = {}): KitDecoder {
  if (interval !== undefined && !(interval > 0 && interval < Infinity)) {
    throw new RangeError(`the interval must be a positive number of seconds, not ${interval}`);
  }
  let candidates = kits.map((kit) => openKitStream(kit, interval));
  let chosen: KitStream | undefined;

  function take(): KitRecord[] {
    return chosen?.records.splice(0) ?? [];
  }

  function choose(): void {
    chosen ??= candidates.find(({ records }) => records.length > 0);
    if (chosen) candidates = [chosen];
  }

  return {
    push(bytes) {
      let offset = 0;
      for (; !chosen && offset < bytes.length; offset += TRIAL_STEP) {
        const piece = bytes.subarray(offset, offset + TRIAL_STEP);
        for (const { parser } of candidates) parser.push(piece);
        choose();
      }
      if (offset < bytes.length) chosen?.parser.push(bytes.subarray(offset));
      return take();
    },
    end() {
      for (const { parser } of candidates) parser.end();
      choose();
      return take();
    },
    get kit() {
      return chosen?.kit;
    },
    get skipped() {
      return { torn: 0, checksum: 0, chatter: 0, ...chosen?.skipped };
    },
    warnings: () => chosen?.warnings() ?? [],
  };
}

/** The kit that wrote these bytes, if any. The first 64 KiB of a file are enough. */
export function detectKit(head: Uint8Array, kits: readonly Kit[] = KITS): Kit | undefined {
  const decoder = createKitDecoder({ kits });
  for (let offset = 0; !decoder.kit && offset < head.length; offset += TRIAL_STEP) {
    decoder.push(head.subarray(offset, offset + TRIAL_STEP));
  }
  if (!decoder.kit) decoder.end();
  return decoder.kit;
}
