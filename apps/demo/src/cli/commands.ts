import type { Command } from 'commander';
import { register as calibrate } from '../commands/calibrate/command';
import { register as devices } from '../commands/devices/command';
import { register as live } from '../commands/live/command';
import { register as record } from '../commands/record/command';
import { register as importPlan } from '../commands/import/command';
import { register as track } from '../commands/track/command';

/** Every command, in the order of `--help`. Each loads its work only when it is run. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  track,
  importPlan,
  devices,
  calibrate,
  record,
  live,
];
