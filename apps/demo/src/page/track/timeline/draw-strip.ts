import { colour, type ColourName } from '../../ui/theme';
import { type Condition, conditionOf, messagesOf } from '../history/conditions';
import type { RunState } from '../run-state';

/** The share of a lane's height that each fills, so that they differ in more than colour. */
const LOOKS: Readonly<Record<Condition, readonly [height: number, ink: ColourName]>> = {
  tracking: [0.25, 'good'],
  searching: [0.55, 'doubt'],
  lost: [0.9, 'bad'],
  astray: [0.9, 'bad'],
};
/** In pixels: one bad frame among thousands is still this wide. */
const LEAST_WIDTH = 2;

/** One lane for each method, from the run's first kept frame to `lastFrame`. */
export function drawStrip(canvas: HTMLCanvasElement, run: RunState, lastFrame: number): void {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
    Math.round(side * devicePixelRatio),
  );
  Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d');
  if (!context) return;
  const { samples, info, firstFrame } = run;
  const step = width / Math.max(1, lastFrame - firstFrame);
  const lane = height / info.methods.length;
  const bar = (from: number, to: number, row: number, share: number, ink: ColourName): void => {
    const length = Math.max(LEAST_WIDTH * devicePixelRatio, (to - from) * step);
    context.fillStyle = colour(ink);
    context.fillRect(
      ((from + to - 1) / 2) * step - length / 2,
      (row + 0.5 - share / 2) * lane,
      length,
      share * lane,
    );
  };

  info.methods.forEach((method, row) => {
    // The shown tag's condition lasts through the other tags' frames.
    let current: Condition | undefined;
    const conditions = samples.map((sample) =>
      sample.tag === run.tag ? (current = conditionOf(sample, method)) : current,
    );
    // The graver ones come later, and so lie on top.
    for (const [condition, [share, ink]] of Object.entries(LOOKS)) {
      for (let from = 0, to = 1; from < conditions.length; to++) {
        if (to < conditions.length && conditions[to] === conditions[from]) continue;
        if (conditions[from] === condition) bar(from, to, row, share, ink);
        from = to;
      }
    }
    samples.forEach((sample, i) => {
      if (sample.tag === run.tag && messagesOf(sample, method).length > 0)
        bar(i + 0.5, i + 0.5, row, 1, 'ink');
    });
  });
}
