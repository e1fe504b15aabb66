/** In milliseconds: often enough to look alive, and nothing at all for work that is done at once. */
const REDRAW_INTERVAL = 150;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

export interface Progress {
  /** Says how many steps are done. */
  update(done: number): void;
  /** Wipes the bar. A later `update` draws it again. */
  clear(): void;
}

export interface ProgressScreen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** A progress bar that draws only on a terminal. Without a total, it counts. */
export function createProgress(
  label: string,
  total: number | undefined,
  screen: ProgressScreen = process.stderr,
  now: () => number = () => performance.now(),
): Progress {
  const started = now();
  let lastDrawn = started;
  let visible = false;
  return {
    update(done) {
      if (!screen.isTTY || now() - lastDrawn < REDRAW_INTERVAL) return;
      lastDrawn = now();
      const line = `${label} ${total ? bar(done, total, lastDrawn - started) : done}`;
      screen.write(CLEAR_LINE + line.slice(0, (screen.columns || 80) - 1));
      visible = true;
    },
    clear() {
      if (visible) screen.write(CLEAR_LINE);
      visible = false;
    },
  };
}

function bar(done: number, total: number, elapsed: number): string {
  const filled = Math.round(BAR_WIDTH * Math.min(1, done / total));
  const secondsLeft = Math.ceil(((total - done) * elapsed) / done / 1000);
  const left = done > 0 && done < total ? `, ${secondsLeft} s left` : '';
  return `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${done}/${total}${left}`;
}
