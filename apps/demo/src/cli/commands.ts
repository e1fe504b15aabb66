import type { Command } from 'commander';

/** Every command, in the order of `--help`. Each loads its work only when it is run. */
export const COMMANDS: readonly ((program: Command) => void)[] = [];
