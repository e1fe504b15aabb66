/** In milliseconds: how long a silent stream may keep its reader from its other duties. */
const TICK = 100;

const NOTHING = new Uint8Array(0);

/** Gives what `read` gives, until that is nothing, and an empty piece at each tick of silence. */
export async function* withTicks(
  read: () => Promise<Uint8Array | undefined>,
): AsyncGenerator<Uint8Array> {
  for (;;) {
    let wake = (): void => undefined;
    let isDone = false;
    const reading = read();
    const settle = (): void => {
      isDone = true;
      wake();
    };
    reading.then(settle, settle);
    while (!isDone) {
      let timer: ReturnType<typeof setTimeout> | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((wake = resolve), TICK)));
      clearTimeout(timer);
      if (!isDone) yield NOTHING;
    }
    const bytes = await reading;
    if (!bytes) return;
    yield bytes;
  }
}
