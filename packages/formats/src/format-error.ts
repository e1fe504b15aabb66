/** A file that cannot be read as it stands. The message is `file: place: reason`. */
export class FormatError extends Error {
  override readonly name = 'FormatError';
  readonly file: string;
  /** What is wrong and, where something does, what settles it. */
  readonly reason: string;
  /** Where in the file, such as `line 12` or `frame 3`. */
  readonly place?: string;

  constructor(file: string, reason: string, place?: string) {
    super(place === undefined ? `${file}: ${reason}` : `${file}: ${place}: ${reason}`);
    this.file = file;
    this.reason = reason;
    this.place = place;
  }
}
