import { InputError } from '../cli/errors';
import { parseJsonLine } from './json-line';
import type { Report } from './report';
import { createLineSplitter } from './text-lines';

/** In bytes: room for a dozen responses of 32,767 samples, and a bound on memory. */
const LONGEST_LINE = 2 ** 24;

/** No kit prints these keys, so a line with one is meant to be ours, even if it is malformed. */
const OWN_KEY = /^\{.*"(?:ranges|responses|differences|odometry)"\s*:/;

export interface Malformed {
  readonly place: string;
  readonly cause: string;
  readonly looksOurs: boolean;
}

export interface JsonLineReader {
  /** Takes the next piece, or nothing for the end. `arrival` is in seconds. */
  read(bytes: Uint8Array | undefined, arrival: number): (Report | Malformed)[];
}

export function createJsonLineReader(limit = LONGEST_LINE): JsonLineReader {
  const splitter = createLineSplitter(limit);
  let number = 0;

  function readLine(line: string | undefined, arrival: number): (Report | Malformed)[] {
    const place = `line ${++number}`;
    const text = line?.trim();
    if (text === '') return [];
    try {
      if (text === undefined) throw new InputError(`it is longer than ${limit} bytes`);
      return [parseJsonLine(text, { place, arrival })];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [{ place, cause: error.message, looksOurs: OWN_KEY.test(text ?? '') }];
    }
  }

  return {
    read: (bytes, arrival) =>
      (bytes ? splitter.push(bytes) : splitter.end()).flatMap((line) => readLine(line, arrival)),
  };
}
