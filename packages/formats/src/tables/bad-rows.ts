import { FormatError } from '../format-error';
import { withThousands } from '../limits';
import { counted } from '../text/wording';

/** A fault of one row, which says nothing against the others. */
export class RowError extends FormatError {}

/** After so many bad rows, a file that has fewer good ones is not read on. */
const HOPELESS_ROWS = 100_000;

/** Counts the rows or messages that are left out, and refuses a file that has mostly such. */
export class BadRows {
  good = 0;
  bad = 0;
  private first?: FormatError;

  constructor(private readonly noun = 'row') {}

  add(error: FormatError): void {
    this.first ??= error;
    if (++this.bad % HOPELESS_ROWS === 0) this.warnings();
  }

  /** Throws if most are bad. */
  warnings(): string[] {
    const { first, good, bad, noun } = this;
    if (!first) return [];
    if (bad > good) {
      const share = `${withThousands(bad)} of ${withThousands(bad + good)} ${noun}s cannot be read`;
      throw bad === 1
        ? first
        : new FormatError(first.file, `${first.reason} (${share})`, first.place);
    }
    const others = bad > 1 ? `, and ${counted(bad - 1, `other bad ${noun}`)}` : '';
    return [`${first.message}; left out this ${noun}${others}`];
  }
}
