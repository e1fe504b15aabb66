/** Rejects if a worker cannot be loaded or crashes. A call to such a worker would wait for ever. */
export function failureOf(worker: Worker): Promise<never> {
  return new Promise((_, reject) => {
    worker.addEventListener('error', ({ message }) => {
      reject(
        new Error(`The page's worker stopped${message ? ` (${message})` : ''}. Reload the page.`),
      );
    });
  });
}
