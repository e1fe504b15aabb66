import type { ByteSource } from '../../bytes/byte-source';
import { FormatError } from '../../format-error';
import { counted } from '../../text/wording';

/** A stream of messages in one file: a connection of ROS 1, or a topic of ROS 2. */
export interface Channel {
  readonly topic: string;
  /** Such as `sensor_msgs/Range` or `sensor_msgs/msg/Range`. */
  readonly type: string;
  /** `ros1`, `cdr` or `json` can be read. */
  readonly encoding: string;
  /** The text of its .msg file and of those that it uses, if the recording has it. */
  readonly definition?: string;
  count: number;
}

/** `logTime` is when the recorder received it, in seconds. Returning true ends the reading. */
export type VisitMessage = (channel: Channel, logTime: number, data: Uint8Array) => boolean;

/** One file of a recording, whose messages are still bytes. */
export interface Storage {
  readonly format: string;
  readonly channels: readonly Channel[];
  readonly damage: Damage;
  /** In the order of the file. It holds one chunk at a time. */
  read(wanted: ReadonlySet<Channel>, visit: VisitMessage): Promise<void>;
}

/** What could not be read of a file. Each place counts once, however often it is met. */
export class Damage {
  isCut = false;
  private readonly offsets = new Set<number>();

  constructor(
    private readonly file: string,
    private readonly unit: string,
  ) {}

  add(offset: number): void {
    this.offsets.add(offset);
  }

  /** Gives what `parse` does. If that finds the bytes to be nonsense, it notes their place. */
  attempt<Result>(offset: number, parse: () => Result): Result | undefined {
    try {
      return parse();
    } catch (error) {
      if (error instanceof FormatError) throw error;
      this.add(offset);
      return undefined;
    }
  }

  warnings(): string[] {
    const [first] = this.offsets;
    const count = counted(this.offsets.size, `damaged ${this.unit}`);
    return [
      ...(this.isCut ? ['it is cut off, or was never closed; its whole messages were read'] : []),
      ...(first === undefined ? [] : [`left out ${count}, from byte ${first} on`]),
    ].map((message) => `${this.file}: ${message}`);
  }
}

const WINDOW_BYTES = 2 ** 16;

/** Reads ahead, for a walk over many small records. It gives nothing beyond the end. */
export function readingAhead(source: ByteSource): ByteSource {
  let [start, window]: [number, Uint8Array] = [0, new Uint8Array(0)];
  return {
    name: source.name,
    size: source.size,
    async read(offset, length) {
      const left = source.size - offset;
      if (left <= 0) return new Uint8Array(0);
      if (offset < start || offset + length > start + window.length) {
        const bytes = await source.read(offset, Math.min(Math.max(length, WINDOW_BYTES), left));
        [start, window] = [offset, bytes];
      }
      return window.subarray(offset - start, offset - start + length);
    },
  };
}

export function secondsOf(nanoseconds: bigint): number {
  return Number(nanoseconds / 1_000_000_000n) + Number(nanoseconds % 1_000_000_000n) / 1e9;
}
