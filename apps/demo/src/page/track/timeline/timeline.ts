import { button, iconButton } from '../../ui/controls';
import { box, element, fill, setText } from '../../ui/dom';
import { legendKey } from '../../ui/legend';
import { formatNumber } from '../../ui/quantities';
import { onThemeChange } from '../../ui/theme';
import { ASTRAY_ERROR } from '../history/conditions';
import { METHOD_NAMES } from '../method-style';
import type { Highlight, RunState } from '../run-state';
import { drawStrip } from './draw-strip';
import { type Finding, findingsOf } from './findings';

export interface TimelineListener {
  /** With a direction, the first kept frame from this one on is meant, and not the nearest. */
  onSeek(frame: number, direction?: 1 | -1): void;
  onHighlight(highlight: Highlight | undefined): void;
}

const FRAME_KEYS: Readonly<Record<string, 1 | -1>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
};

/** The run from end to end, to seek in, and what the tracker made of the frame that is shown. */
export class Timeline {
  readonly root: HTMLElement;
  private readonly slider = element('input', { type: 'range', ariaLabel: 'Frame' });
  private readonly strip = element('canvas');
  private readonly lanes = box('lanes');
  private readonly heading = element('h2');
  private readonly findings = element('ul', {
    className: 'findings',
    ariaLabel: 'Findings',
    tabIndex: 0,
  });
  private readonly earlier = iconButton('earlier', 'Previous event', () => this.skip(-1));
  private readonly later = iconButton('later', 'Next event', () => this.skip(1));
  private readonly latest = button('Latest', () => this.listener.onSeek(this.run?.frames ?? 0));
  private run?: RunState;
  private listed = '';
  private isHeld = false;

  constructor(private readonly listener: TimelineListener) {
    const { slider } = this;
    slider.oninput = () => listener.onSeek(slider.valueAsNumber);
    slider.onpointerdown = () => (this.isHeld = true);
    for (const end of ['pointerup', 'pointercancel'])
      addEventListener(end, () => (this.isHeld = false));
    slider.onkeydown = (event) => {
      const direction = FRAME_KEYS[event.key];
      if (!direction) return;
      event.preventDefault();
      if (event.shiftKey) this.skip(direction);
      else this.step(direction);
    };
    const legend = box(
      'legend',
      legendKey('line', 'good', 'Tracking'),
      legendKey('wall', 'doubt', 'Searching'),
      legendKey('square', 'bad', `Lost or ${ASTRAY_ERROR} m off`),
      legendKey('stem', 'ink', 'Warning'),
    );
    const buttons = box('row', this.earlier, this.later, this.latest);
    this.root = element(
      'section',
      { className: 'card timeline', ariaLabel: 'Timeline' },
      box('seek', this.lanes, box('strip', this.strip, slider), buttons),
      box('caption', this.heading, legend),
      this.findings,
    );
    const redraw = (): void => this.run && drawStrip(this.strip, this.run, Number(slider.max));
    new ResizeObserver(redraw).observe(this.strip);
    onThemeChange(redraw);
  }

  /** `goal` is a frame of a recording that was sought, and that the trackers have yet to reach. */
  show(run: RunState, goal?: number): void {
    if (run !== this.run) {
      const names = run.info.methods.map((method) =>
        element('span', { className: method }, METHOD_NAMES[method]),
      );
      fill(this.lanes, ...names);
    }
    this.run = run;
    const { slider } = this;
    const { frame = 0, sample } = run.shown ?? {};
    const lastFrame = Math.max(run.frames, run.info.frameCount ?? 0);
    const place = `${formatNumber(sample?.time ?? 0, 2)} s, frame ${frame}`;
    Object.assign(slider, { min: run.firstFrame, max: lastFrame, ariaValueText: place });
    if (!this.isHeld) slider.valueAsNumber = goal ?? frame;
    drawStrip(this.strip, run, lastFrame);
    const whose = run.tag === undefined ? '' : `, tag ${run.tag},`;
    setText(this.heading, `${METHOD_NAMES[run.method]}${whose} at ${place}`);
    this.earlier.disabled = run.nextEvent(-1) === undefined;
    this.later.disabled = run.nextEvent(1) === undefined;
    this.latest.disabled = !run.cursor;
    this.list(findingsOf(run));
  }

  step(direction: 1 | -1): void {
    this.listener.onSeek((this.run?.shown?.frame ?? 0) + direction, direction);
  }

  private skip(direction: 1 | -1): void {
    const frame = this.run?.nextEvent(direction);
    if (frame !== undefined) this.listener.onSeek(frame, direction);
  }

  /** The same findings are left alone, so that they can be selected and pointed at. */
  private list(findings: readonly Finding[]): void {
    const listed = JSON.stringify(findings);
    if (listed === this.listed) return;
    this.listed = listed;
    const items = findings.map(({ text, isTrouble, highlight }) => {
      const item = element('li', { className: isTrouble ? 'trouble' : '' }, text);
      if (!highlight) return item;
      item.tabIndex = 0;
      item.onpointerenter = item.onfocus = () => this.listener.onHighlight(highlight);
      item.onpointerleave = item.onblur = () => this.listener.onHighlight(undefined);
      return item;
    });
    fill(this.findings, ...items);
  }
}
