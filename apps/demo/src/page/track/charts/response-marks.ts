import type { MeasuredPath } from '@mint-uwb/slam';
import UPlot from 'uplot';
import type { LinkView } from '../../../server/messages';
import { decibels } from '../../ui/quantities';
import { colour } from '../../ui/theme';
import { delayOf, pathColour } from '../path-style';
import type { Highlight } from '../run-state';

/** An expected path, a peak, or the two matched. Delays are in nanoseconds and levels in decibels. */
export interface Mark {
  readonly path: Highlight['path'];
  /** Where to point for it. */
  readonly delay: number;
  readonly expected?: number;
  readonly peak?: { readonly delay: number; readonly level: number };
  readonly colour: string;
}

/** In the order of delay. */
export function marksOf({ measured, expected, profile }: LinkView): Mark[] {
  // A range that the radio reported has no amplitude. It is set on the response, if there is one.
  const levelAt = (range: number): number =>
    profile?.levels[Math.round((range - profile.startRange) / profile.rangeStep)] ?? 0;
  const peakOf = ({ range, amplitude }: MeasuredPath): NonNullable<Mark['peak']> => ({
    delay: delayOf(range),
    level: amplitude ? decibels(amplitude ** 2) : levelAt(range),
  });
  const marks = expected.map((path): Mark => {
    const peak = path.match && peakOf(measured[path.match.index]);
    const delay = delayOf(path.range);
    return {
      path: path.id,
      delay: peak?.delay ?? delay,
      expected: delay,
      peak,
      colour: pathColour(path),
    };
  });
  const matched = new Set(expected.map(({ match }) => match?.index));
  measured.map(peakOf).forEach((peak, index) => {
    if (!matched.has(index))
      marks.push({ path: index, delay: peak.delay, peak, colour: colour('soft') });
  });
  return marks.sort((a, b) => a.delay - b.delay);
}

export function drawMarks(
  plot: UPlot,
  marks: readonly Mark[],
  lit: Mark['path'] | undefined,
): void {
  const { ctx: context, bbox } = plot;
  const pixel = UPlot.pxRatio;
  context.save();
  context.beginPath();
  context.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  context.clip();
  for (const { path, expected, peak, colour: ink } of marks) {
    const isLit = path === lit;
    context.strokeStyle = context.fillStyle = ink;
    if (expected !== undefined) {
      const x = plot.valToPos(expected, 'x', true);
      context.globalAlpha = isLit ? 1 : 0.45;
      context.lineWidth = (isLit ? 2.5 : 1) * pixel;
      context.setLineDash(peak ? [] : [2 * pixel, 3 * pixel]);
      context.beginPath();
      context.moveTo(x, bbox.top);
      context.lineTo(x, bbox.top + bbox.height);
      context.stroke();
    }
    if (peak) {
      const [x, y] = [plot.valToPos(peak.delay, 'x', true), plot.valToPos(peak.level, 'y', true)];
      const radius = isLit ? 6 : expected === undefined ? 2.2 : 3.5;
      context.globalAlpha = 1;
      context.lineWidth = pixel;
      context.setLineDash([]);
      context.beginPath();
      context.arc(x, y, radius * pixel, 0, 2 * Math.PI);
      if (expected === undefined) context.stroke();
      else context.fill();
    }
  }
  context.restore();
}
