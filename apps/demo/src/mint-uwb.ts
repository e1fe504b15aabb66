#!/usr/bin/env node
import { systemCause } from './cli/errors';
import { runProgram } from './cli/program';

let hasLostOutput = false;

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || hasLostOutput) return;
  hasLostOutput = true;
  process.stderr.write(`error: standard output: cannot write: ${systemCause(error)}\n`);
  process.exitCode = 1;
});

const status = await runProgram(process.argv.slice(2));
process.exitCode = status || process.exitCode;
