import type { Frame } from '@mint-uwb/signal';
import { InputError } from '../../cli/errors';
import { parseFrameLine, type LineContext } from './frame-line';

/** In characters: room for a dozen responses of 32,767 samples, and a bound on memory. */
const LONGEST_LINE = 2 ** 24;

export interface LineOptions extends Omit<LineContext, 'arrival'> {
  /** Seconds since the start, for lines without a time. */
  now(): number;
  /** Hears of each line that is skipped. Lines count from 1. */
  onMalformed(line: number, cause: string): void;
  /** The longest line, in characters. */
  readonly limit?: number;
}

/** The frames in a stream of JSON lines. A malformed line is reported and skipped. */
export async function* readFrameLines(
  chunks: AsyncIterable<string>,
  { now, onMalformed, limit = LONGEST_LINE, ...context }: LineOptions,
): AsyncGenerator<Frame> {
  let number = 0;
  let latest = -Infinity;
  for await (const lines of splitLines(chunks, limit)) {
    const arrival = now();
    for (const line of lines) {
      number++;
      if (line?.trim() === '') continue;
      let frame: Frame;
      try {
        if (line === undefined) throw new InputError(`it is longer than ${limit} characters`);
        frame = parseFrameLine(line.trim(), { ...context, arrival });
        if (frame.time < latest) {
          throw new InputError(`its time, ${frame.time} s, is before the last one, ${latest} s`);
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        onMalformed(number, error.message);
        continue;
      }
      latest = frame.time;
      yield frame;
    }
  }
}

/** The lines that each chunk completes. One that is too long is not kept, and comes as nothing. */
async function* splitLines(
  chunks: AsyncIterable<string>,
  limit: number,
): AsyncGenerator<(string | undefined)[]> {
  const extend = (line: string | undefined, piece: string): string | undefined =>
    line === undefined || line.length + piece.length > limit ? undefined : line + piece;
  let partial: string | undefined = '';
  for await (const chunk of chunks) {
    const lines: (string | undefined)[] = chunk
      .split('\n')
      .map((piece, index) => extend(index === 0 ? partial : '', piece));
    partial = lines.pop();
    yield lines;
  }
  if (partial !== '') yield [partial];
}
