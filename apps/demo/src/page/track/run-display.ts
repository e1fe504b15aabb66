import type { Method } from '../../pipeline/methods';
import { box, oncePerPaint } from '../ui/dom';
import type { Notices } from '../ui/notices';
import { ResponsePanel } from './charts/response-panel';
import { TIME_WINDOW, TimeChart } from './charts/time-chart';
import type { Progress, RunInfo } from './engine/protocol';
import { showPartsFor } from './method-style';
import { RunMap, type RunMapListener } from './run-map';
import { errorOf, type Highlight, RunState, uncertaintyOf } from './run-state';
import { Scoreboard } from './scoreboard';

/** In milliseconds: figures that change more often cannot be read. */
const FIGURE_INTERVAL = 200;

/** Everything that shows a run, whether it is simulated, replayed or live. */
export class RunDisplay {
  readonly parts: readonly HTMLElement[];
  readonly map: RunMap;
  run?: RunState;
  private preferred: Method = 'robust';
  private readonly responses: ResponsePanel;
  private readonly scoreboard = new Scoreboard();
  private readonly errors = new TimeChart('Distance (cm)', [0.1, 100]);
  private readonly stepTimes = new TimeChart('Time (ms)', [0.01, 10]);
  private readonly drawResponses = oncePerPaint(() => this.run && this.responses.show(this.run));
  private figureTimer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly notices: Notices,
    listener: Omit<RunMapListener, 'onHighlight'>,
  ) {
    const onHighlight = (highlight: Highlight | undefined): void => {
      const { run } = this;
      if (!run || JSON.stringify(highlight) === JSON.stringify(run.highlight)) return;
      run.highlight = highlight;
      this.refresh();
    };
    this.map = new RunMap({ ...listener, onHighlight });
    this.responses = new ResponsePanel(onHighlight);
    this.parts = [
      this.map.root,
      box('side', this.scoreboard.root, this.responses.root),
      box('history', this.errors.root, this.stepTimes.root),
    ];
  }

  begin(info: RunInfo): void {
    const placeOf = ({ walls, anchors }: RunInfo): string => JSON.stringify([walls, anchors]);
    const isNewPlace = !this.run || placeOf(this.run.info) !== placeOf(info);
    this.run = new RunState(info, this.preferred);
    for (const part of this.parts) showPartsFor(info, part);
    this.map.show(this.run, isNewPlace);
    for (const warning of info.warnings) this.notices.note(warning);
    this.refresh();
    this.drawFigures();
  }

  add(progress: Pick<Progress, 'samples' | 'details' | 'people'>): void {
    const { run } = this;
    if (!run) return;
    run.add(progress);
    for (const { outcomes } of progress.samples) {
      const warnings = outcomes[run.method]?.estimate.warnings ?? [];
      for (const { message } of warnings) this.notices.note(message);
    }
    this.refresh();
    if (run.frames === progress.samples.length) this.drawFigures();
    else this.figureTimer ??= setTimeout(() => this.drawFigures(), FIGURE_INTERVAL);
  }

  /** Chooses whose rays, peaks and map are drawn. */
  prefer(method: Method): void {
    this.preferred = method;
    if (this.run) this.run.method = method;
    this.refresh();
  }

  refresh(): void {
    if (this.run) this.map.show(this.run, false);
    this.drawResponses();
  }

  private drawFigures(): void {
    clearTimeout(this.figureTimer);
    this.figureTimer = undefined;
    if (!this.run) return;
    const samples = this.run.recent(TIME_WINDOW);
    this.scoreboard.show(this.run);
    if (samples.some(({ truth }) => truth))
      this.errors.show('Position error', samples, errorOf, 100);
    else this.errors.show('Stated uncertainty', samples, uncertaintyOf, 100);
    this.stepTimes.show(
      'Time per frame',
      samples,
      ({ outcomes }, method) => outcomes[method]?.stepTime,
      1000,
    );
  }
}
