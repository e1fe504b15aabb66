/** What a file holds, in words and as the part of a scene that would use it. */
export interface Inspection {
  /** Such as `NumPy array` or `Touchstone 2`. */
  readonly format: string;
  readonly facts: Readonly<Record<string, string | number>>;
  /** The variables, layers or parameters of a file that has several. */
  readonly contents?: readonly Readonly<Record<string, string | number>>[];
  /** Those of a ROS recording. */
  readonly topics?: readonly Readonly<Record<string, string | number>>[];
  /** Keys for `scene.json`. Text that starts with `?` stands for what the file does not tell. */
  readonly sceneEntry?: Readonly<Record<string, unknown>>;
  /** What else to know when using the file. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** Such as `0.5 to 12 m`, to a thousandth. */
export function formatSpan(low: number, high: number, unit: string): string {
  const short = (value: number): number => Number(value.toFixed(3));
  return `${short(low)} to ${short(high)} ${unit}`;
}

/** The least and the greatest of the numbers that it has been given. */
export class Extent {
  low = Infinity;
  high = -Infinity;

  add(value: number | undefined): void {
    if (value === undefined) return;
    this.low = Math.min(this.low, value);
    this.high = Math.max(this.high, value);
  }

  format(unit: string): string {
    return this.low <= this.high ? formatSpan(this.low, this.high, unit) : 'none';
  }
}
