import { checkNotNegative, checkPositive, SimulationError } from '../simulation-error';

/** The antenna's height at each time: a sine that starts in the middle of its range, on the way up. */
export function createHeightCourse(
  [low, high]: readonly [number, number],
  heightPeriod = 20,
): (time: number) => number {
  checkNotNegative({ 'heightRange[0]': low, 'heightRange[1]': high });
  checkPositive({ heightPeriod });
  if (low > high) {
    throw new SimulationError(`heightRange goes from low to high, not from ${low} to ${high}.`);
  }
  return (time) => (low + high + (high - low) * Math.sin((2 * Math.PI * time) / heightPeriod)) / 2;
}
