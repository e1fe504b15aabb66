import type { OdometryStep } from '@mint-uwb/signal';
import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { rosFormat } from '../ros/ros-format';
import type { TableOptions } from './cell-reader';
import { ODOMETRY_COLUMNS } from './columns';
import { openTable } from './table';

export interface Odometry {
  /** In the order of time. There is at least one. */
  readonly steps: readonly OdometryStep[];
  readonly warnings: readonly string[];
}

/** Fewer rows cannot show that a column is a running total. */
const ROWS_FOR_A_TREND = 20;

/** In metres a second: faster than anything that moves indoors. */
const IMPLAUSIBLE_SPEED = 20;

/** In radians a second: three turns. */
const IMPLAUSIBLE_TURN_RATE = 20;

/**
 * Reads a table with the columns `time`, `distance` and `turn`: increments since the last row.
 * A ROS recording gives the steps between its poses.
 */
export async function readOdometry(
  source: ByteSource,
  options?: TableOptions & { readonly topic?: string },
): Promise<Odometry> {
  if (await rosFormat(source)) {
    const ros = await import('../ros/ros');
    return ros.readRosOdometry(await ros.openRosRecording(source), options?.topic);
  }
  const table = await openTable(source, ODOMETRY_COLUMNS, options);
  table.require('time', 'distance', 'turn');
  const steps: OdometryStep[] = [];
  await table.forEachSoundRow((row) => {
    steps.push({
      time: row.number('time'),
      distance: row.number('distance'),
      turn: row.number('turn'),
    });
  });
  if (steps.length === 0) throw new FormatError(source.name, 'the table has no rows');
  steps.sort((a, b) => a.time - b.time);
  const doubts = doubtsAbout(steps).map((doubt) => `${source.name}: ${doubt}`);
  return { steps, warnings: [...table.warnings, ...doubts] };
}

function doubtsAbout(steps: readonly OdometryStep[]): string[] {
  const duration = steps[steps.length - 1].time - steps[0].time;
  if (steps.length < ROWS_FOR_A_TREND || duration === 0) return [];
  const rate = (key: 'distance' | 'turn'): number =>
    steps.reduce((sum, step) => sum + Math.abs(step[key]), 0) / duration;
  const advice = (heading: string): string =>
    `each row must be the change since the row before, and another unit goes in the header, as in "${heading}"`;
  const doubts: string[] = [];
  if (rate('distance') > IMPLAUSIBLE_SPEED) {
    doubts.push(`the mean speed is ${rate('distance').toFixed(0)} m/s; ${advice('distance [mm]')}`);
  }
  if (rate('turn') > IMPLAUSIBLE_TURN_RATE) {
    doubts.push(`the mean turn rate is ${rate('turn').toFixed(0)} rad/s; ${advice('turn [deg]')}`);
  }
  return doubts;
}
