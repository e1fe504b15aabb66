import type { Command } from 'commander';
import { register as calibrate } from '../commands/calibrate/command';
import { register as demo } from '../commands/demo/command';
import { register as devices } from '../commands/devices/command';
import { register as evaluate } from '../commands/evaluate/command';
import { register as live } from '../commands/live/command';
import { register as locateAnchors } from '../commands/locate-anchors/command';
import { register as record } from '../commands/record/command';
import { register as importPlan } from '../commands/import/command';
import { register as init } from '../commands/init/command';
import { register as inspect } from '../commands/inspect/command';
import { register as plan } from '../commands/plan/command';
import { register as simulate } from '../commands/simulate/command';
import { register as survey } from '../commands/survey/command';
import { register as track } from '../commands/track/command';

/** Every command, in the order of `--help`. Each loads its work only when it is run. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  demo,
  track,
  init,
  simulate,
  plan,
  importPlan,
  inspect,
  evaluate,
  survey,
  locateAnchors,
  devices,
  calibrate,
  record,
  live,
];
