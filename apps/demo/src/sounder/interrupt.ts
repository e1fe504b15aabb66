import { STOP_SIGNALS } from '../cli/stop-signals';

/** By the shell's convention, 128 and the number of SIGINT. */
const EXIT_INTERRUPTED = 130;
/** In milliseconds. npm passes a Ctrl-C on to a process that has had it already; that is no second one. */
const ECHO_TIME = 500;

/**
 * Runs work that ends in good order when its signal is aborted: by Ctrl-C, a request to terminate,
 * or the reader of standard output going away. A second Ctrl-C ends the process at once.
 */
export async function untilInterrupted(
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  let firstSignalAt: number | undefined;
  const onSignal = (): void => {
    firstSignalAt ??= performance.now();
    if (performance.now() - firstSignalAt > ECHO_TIME) process.exit(EXIT_INTERRUPTED);
    stop();
  };
  for (const name of STOP_SIGNALS) process.on(name, onSignal);
  process.stdout.on('error', stop);
  try {
    await work(controller.signal);
  } catch (error) {
    if (!controller.signal.aborted || (error as Error).name !== 'AbortError') throw error;
    process.stderr.write('Interrupted; nothing was written.\n');
    process.exitCode = EXIT_INTERRUPTED;
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, onSignal);
    process.stdout.off('error', stop);
  }
}
