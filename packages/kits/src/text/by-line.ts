import type { KitOutput, KitParser, KitReading, SkipCause } from '../kit';
import { splitLines } from './lines';
import { createStampReader } from './logger-stamp';

/** A line in quotes, as a CSV writer or Python's `print(port.readline())` leaves it. */
const WRAPPED = /^b?(['"])((?:(?!\1).)*?)(?:\\[rn])*\1$/;

/** Where to put what one line holds. It may be kept, for a record that runs over several. */
export interface LineOutput {
  emit(reading: KitReading): void;
  skip(cause: SkipCause): void;
}

/**
 * The parser of a kit that prints lines. It deals with line ends, encodings, a terminal's colours
 * and a logger's time stamps, and hands `readLine` each line that is not blank.
 * With `closing`, a line also ends after that text.
 */
export function parseByLine(
  output: KitOutput,
  readLine: (text: string, line: LineOutput) => void,
  { closing }: { readonly closing?: string } = {},
): KitParser {
  const readStamp = createStampReader();
  let stamp: number | undefined;
  return splitLines((whole, number) => {
    const place = `line ${number}`;
    if (whole === undefined) return output.skip('torn', place);
    const { time: own, text: rest } = readStamp(whole);
    const text = rest.replace(WRAPPED, '$2').trim();
    if (text === '') return;
    readLine(text, {
      emit(reading) {
        // A record that has lost its stamp keeps the one before, so that the log has one clock.
        const time = own ?? stamp;
        stamp = own;
        const isStamped = reading.time === undefined && time !== undefined;
        output.emit(isStamped ? { ...reading, time, clock: 'logger' } : reading, place);
      },
      skip: (cause) => output.skip(cause, place),
    });
  }, closing);
}
