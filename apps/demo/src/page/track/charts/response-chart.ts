import { max } from 'd3-array';
import type UPlot from 'uplot';
import type { LinkView } from '../../../server/messages';
import { ARROWS } from '../../map/floor-map';
import { nearest } from '../../map/picking';
import { box, element, setText } from '../../ui/dom';
import { colour } from '../../ui/theme';
import { delayOf } from '../path-style';
import type { Highlight } from '../run-state';
import { axis, createPlot } from './plot';
import { drawMarks, type Mark, marksOf } from './response-marks';

/** In decibels: how far the plot reaches below its top, and the steps in which the top moves. */
const DYNAMIC_RANGE = 45;
const LEVEL_STEP = 5;
/** In nanoseconds: the steps in which the delay axis grows. */
const DELAY_STEP = 20;
/** In pixels. */
const REACH = 10;

/** One anchor's impulse response, with the paths found in it and those expected. */
export class ResponseChart {
  readonly root: HTMLElement;
  private readonly plot: UPlot;
  private readonly tally = element('span', { className: 'hint' });
  private marks: Mark[] = [];
  private lit?: Highlight['path'];
  /** The axes move in whole steps, and reluctantly, so that they do not jitter. */
  private top = -Infinity;
  private longestDelay = 2 * DELAY_STEP;
  /** Bare ranges have none. */
  private hasMagnitudes = false;

  constructor(
    private readonly anchor: string,
    private readonly onHighlight: (highlight: Highlight | undefined) => void,
  ) {
    const ariaLabel = `Impulse response of ${anchor}. Left and right arrows step through its paths.`;
    const host = element('div', { className: 'plot', tabIndex: 0, role: 'application', ariaLabel });
    this.root = box('response', box('caption', element('h3', {}, anchor), this.tally), host);
    this.plot = createPlot(host, {
      scales: {
        x: { time: false, range: () => [0, this.longestDelay] },
        y: { range: () => this.levelRange() },
      },
      axes: [
        axis('Delay (ns)', 20),
        axis('Magnitude (dB)', 30, {
          space: 24,
          filter: (_, ticks) => (this.hasMagnitudes ? ticks : []),
        }),
      ],
      series: [{}, { stroke: () => colour('soft'), width: 1, points: { show: false } }],
      hooks: { draw: [(plot) => drawMarks(plot, this.marks, this.lit)] },
    });
    const { over } = this.plot;
    over.onpointermove = over.onpointerdown = ({ offsetX }) => this.pointAt(offsetX);
    over.onpointerleave = ({ pointerType }) => pointerType !== 'touch' && onHighlight(undefined);
    host.onblur = () => onHighlight(undefined);
    host.onkeydown = (event) => this.onKey(event);
  }

  /** Without a link, the anchor gave nothing in this frame. */
  show(link: LinkView | undefined, highlight: Highlight | undefined): void {
    this.marks = link ? marksOf(link) : [];
    this.lit = highlight?.anchor === this.anchor ? highlight.path : undefined;
    const heard = link?.expected.filter(({ match }) => match).length;
    setText(
      this.tally,
      link ? `${heard} of ${link.expected.length} expected paths heard` : 'nothing in this frame',
    );

    const { startRange = 0, rangeStep = 0, levels = [] } = link?.profile ?? {};
    this.hasMagnitudes ||= levels.length > 0 || link?.measured[0]?.amplitude !== undefined;
    const peak = max(levels) ?? max(this.marks, (mark) => mark.peak?.level);
    if (peak !== undefined && (peak > this.top || peak < this.top - 2.5 * LEVEL_STEP)) {
      this.top = LEVEL_STEP * Math.ceil(peak / LEVEL_STEP + 0.4);
    }
    const last = max(
      this.marks,
      (mark) => mark.expected ?? (link?.expected.length ? 0 : mark.peak?.delay),
    );
    this.longestDelay = Math.max(
      this.longestDelay,
      DELAY_STEP * Math.ceil((last ?? 0) / DELAY_STEP),
    );
    this.plot.setData([levels.map((_, i) => delayOf(startRange + i * rangeStep)), [...levels]]);
  }

  destroy(): void {
    this.plot.destroy();
  }

  private levelRange(): [number, number] {
    const top = Number.isFinite(this.top) ? this.top : LEVEL_STEP;
    return [top - DYNAMIC_RANGE, top];
  }

  private pointAt(left: number): void {
    const gap = ({ delay }: Mark): number => Math.abs(this.plot.valToPos(delay, 'x') - left);
    const mark = nearest(this.marks, gap, REACH);
    this.onHighlight(mark && { anchor: this.anchor, path: mark.path });
  }

  private onKey(event: KeyboardEvent): void {
    const step = ARROWS[event.key]?.[0];
    const marks = this.marks.filter(({ delay }) => delay <= this.longestDelay);
    if (!step || marks.length === 0) return;
    event.preventDefault();
    const current = marks.findIndex(({ path }) => path === this.lit);
    const next = current < 0 ? 0 : (current + step + marks.length) % marks.length;
    this.onHighlight({ anchor: this.anchor, path: marks[next].path });
  }
}
