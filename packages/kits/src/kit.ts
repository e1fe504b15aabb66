import type { KitRecord } from './record';

/** One format of one kit. `KITS` lists those that are built in. */
export interface Kit {
  /** In lower case with hyphens, such as `dwm1001`. */
  readonly id: string;
  /** For people: the kit and its output. */
  readonly name: string;
  /** Of its serial port, if it has one. */
  readonly baudRate?: number;
  /** The seconds between rounds with the kit's default settings, if it gives no time. */
  readonly interval?: number;
  /** What to tell a user whose log holds nothing to track from, as whole sentences. */
  readonly advice?: string;
  /** Every stream is offered to every kit, so a parser emits only what is surely its own. */
  createParser(output: KitOutput): KitParser;
}

/** Takes a stream in pieces of any size, and must not keep the array that it is given. */
export interface KitParser {
  push(bytes: Uint8Array): void;
  end(): void;
}

/** `torn`: a record with a part missing or garbled. `chatter`: the firmware's other output. */
export type SkipCause = 'torn' | 'checksum' | 'chatter';

/** A record as a parser finds it. The decoder fills in the rest. */
export interface KitReading extends Partial<Omit<KitRecord, 'place'>> {
  /** The kit's count of rounds, if it gives one and no time. It may wrap or restart. */
  readonly round?: number;
}

/** Where a parser puts what it finds. A place is `line 8` or `byte 166`. */
export interface KitOutput {
  emit(reading: KitReading, place: string): void;
  skip(cause: SkipCause, place: string): void;
  /** Something else that the user should know. It is said once, however often it is given. */
  warn(message: string): void;
}
