const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** By the shell's convention, 128 and the number of SIGINT. */
const EXIT_INTERRUPTED = 130;

/**
 * Runs work that ends in good order when its signal is aborted: by Ctrl-C, a request to terminate,
 * or the reader of standard output going away. A second Ctrl-C ends the process at once.
 */
export async function untilInterrupted(
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const onSignal = (): void =>
    controller.signal.aborted ? process.exit(EXIT_INTERRUPTED) : stop();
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
