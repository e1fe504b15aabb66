const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/**
 * Runs `lastAct` if the process ends before the returned function is called: by `process.exit`, an
 * uncaught error, or a signal that the program does not handle itself. The signal still ends it.
 */
export function guardExit(lastAct: () => void): () => void {
  const release = (): void => {
    process.off('exit', lastAct);
    for (const name of STOP_SIGNALS) process.off(name, onSignal);
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    if (process.listenerCount(signal) > 1) return;
    release();
    lastAct();
    process.kill(process.pid, signal);
  };
  process.on('exit', lastAct);
  // First in line, or a `once` listener would be gone before it could be counted.
  for (const name of STOP_SIGNALS) process.prependListener(name, onSignal);
  return release;
}

/** Holds this thread up. Only a process that is ending may do so. */
export function blockFor(seconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * seconds);
}
