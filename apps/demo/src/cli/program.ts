import { Command, CommanderError } from 'commander';
import { COMMANDS } from './commands';
import { describeFailure, EXIT_BAD_INPUT } from './errors';
import { VERSION } from './version';

const FIRST_STEPS = `
First steps:
  mint-uwb demo                                   see it at work
  mint-uwb track scene.json --out result          track a recording
  mint-uwb help <command>                         the options of one command

Exit status: 0 done, 2 bad input or usage, 1 anything else.`;

/** Runs one command line and gives its exit status. Failures are printed, never thrown. */
export async function runProgram(args: readonly string[]): Promise<number> {
  const program = new Command('mint-uwb')
    .description(
      'Centimetre indoor tracking from one or two ultra-wideband anchors and the reflections of the walls.',
    )
    .version(VERSION)
    .addHelpText('after', FIRST_STEPS)
    .showHelpAfterError('(--help lists the options)')
    .exitOverride();
  for (const register of COMMANDS) register(program);

  try {
    await program.parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    // Commander has printed its own message, or the help.
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    const { status, text } = describeFailure(error, Boolean(process.env.MINT_UWB_DEBUG));
    process.stderr.write(`${text}\n`);
    return status;
  }
}
