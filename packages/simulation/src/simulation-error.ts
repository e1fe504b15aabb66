/** A scene or an option that cannot be simulated. The message says why. */
export class SimulationError extends Error {
  override readonly name = 'SimulationError';
}

export function checkPositive(values: Record<string, number | undefined>): void {
  check(values, (value) => value > 0, 'above 0');
}

export function checkNotNegative(values: Record<string, number | undefined>): void {
  check(values, (value) => value >= 0, 'of 0 or more');
}

/** A level in decibels may also be -Infinity, which switches its effect off. */
export function checkLevels(levels: Record<string, number | undefined>): void {
  const switchedOn = Object.entries(levels).filter(([, level]) => level !== -Infinity);
  check(Object.fromEntries(switchedOn), () => true, 'of decibels');
}

function check(
  values: Record<string, number | undefined>,
  holds: (value: number) => boolean,
  wanted: string,
): void {
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined && !(Number.isFinite(value) && holds(value))) {
      throw new SimulationError(`${name} must be a finite number ${wanted}, not ${value}.`);
    }
  }
}
