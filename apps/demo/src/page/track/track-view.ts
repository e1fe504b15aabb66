import { EXAMPLE_ROOMS } from '../rooms';
import { dropdown } from '../ui/controls';
import { box, fill, hint, panel } from '../ui/dom';
import { type GivenFile, openButton } from '../ui/files';
import type { Notices } from '../ui/notices';
import type { View } from '../view';
import type { ChannelChoice, Progress, Room } from './engine/protocol';
import { Experiment } from './experiment';
import { Player } from './player';
import { RunDisplay } from './run-display';
import { Transport } from './transport';

interface Recording {
  readonly title: string;
  readonly files: readonly GivenFile[];
}

/** Simulates a room, or replays a recording, with both methods. */
export class TrackView implements View {
  readonly root: HTMLElement;
  private readonly player: Player;
  private readonly display: RunDisplay;
  private readonly transport: Transport;
  private readonly experiment: Experiment;
  private readonly sourceChoice = box('stack');
  private source: Room | Recording = EXAMPLE_ROOMS[0];
  /** The user's latest of each kind stay on offer beside the examples. */
  private readonly own: { room?: Room; recording?: Recording } = {};
  /** The last scene's files, to which a forgotten one can be added. */
  private given: readonly GivenFile[] = [];

  constructor(private readonly notices: Notices) {
    this.experiment = new Experiment({
      onRetune: () => this.retune(),
      onChange: () => this.display.refresh(),
    });
    this.display = new RunDisplay(notices, {
      interventions: () => this.experiment.interventions,
      onSteer: (steering) => this.experiment.steer(steering),
      onToggleWall: (index) => this.experiment.toggleWall(index),
    });
    this.player = new Player({
      surroundings: () => this.experiment.surroundings,
      onRun: (info) => this.display.begin(info),
      onProgress: (progress) => this.onProgress(progress),
      onFailure: (error) => notices.fail(error),
      onChange: () => this.transport.showState(),
    });
    this.transport = new Transport(this.player, {
      onToggle: () => void this.toggle(),
      onRestart: () => void this.restart(),
      onMethod: (method) => this.display.prefer(method),
    });
    const scene = panel(
      'Scene',
      'group',
      this.sourceChoice,
      openButton('Open a recording…', (files) => void this.open(files)),
      hint('Or drop a scene with its files.'),
    );
    const controls = box('card controls', scene, this.experiment.root);
    this.root = box('view track', this.transport.root, ...this.display.parts, controls);
    void this.simulate(EXAMPLE_ROOMS[0]);
  }

  async simulate(room: Room, channel?: ChannelChoice): Promise<void> {
    await this.choose(async (engine) => {
      const info = await engine.simulate(room, {
        ...this.experiment.settings,
        hiddenWalls: [],
        ...channel,
      });
      this.experiment.enter(info, channel);
      if (!EXAMPLE_ROOMS.includes(room)) this.own.room = room;
      this.source = room;
      return info;
    });
  }

  async open(files: readonly GivenFile[]): Promise<void> {
    const paths = new Set(files.map(({ path }) => path));
    const hasScene = files.some(({ path }) => /\.json[c5]?$/i.test(path));
    this.given = hasScene
      ? files
      : [...this.given.filter(({ path }) => !paths.has(path)), ...files];
    await this.notices.during('Reading…', this.replay(this.given));
  }

  setInView(isInView: boolean): void {
    this.player.setInView(isInView);
  }

  onKey(event: KeyboardEvent): void {
    if (event.key === ' ' && !(event.target instanceof HTMLButtonElement)) {
      event.preventDefault();
      void this.toggle();
    } else if (event.key === '.') this.player.step();
    else if (event.target === document.body) this.display.map.takeKey(event);
  }

  private async replay(files: readonly GivenFile[]): Promise<void> {
    await this.choose(async (engine) => {
      const info = await engine.replay(files, this.experiment.settings.map);
      this.experiment.enter(info);
      this.source = this.own.recording = { title: info.title, files };
      return info;
    });
  }

  /** Changes to another source, and plays it. */
  private async choose(open: Parameters<Player['start']>[0]): Promise<void> {
    this.notices.clear();
    if (await this.player.start(open)) this.player.setPlaying(true);
    const sources = [...EXAMPLE_ROOMS, ...Object.values(this.own)];
    const choices = sources.map((source) => [source, source.title] as const);
    const choice = dropdown('Source', choices, this.source, (source) => {
      void ('files' in source ? this.replay(source.files) : this.simulate(source));
    });
    const hadFocus = this.sourceChoice.contains(document.activeElement);
    fill(this.sourceChoice, choice.root);
    if (hadFocus) choice.root.focus();
  }

  private restart(): Promise<boolean> {
    const { source } = this;
    const { settings } = this.experiment;
    this.experiment.steer({ kind: 'route' });
    return this.player.start((engine) =>
      'files' in source
        ? engine.replay(source.files, settings.map)
        : engine.simulate(source, settings),
    );
  }

  private retune(): void {
    if ('files' in this.source) void this.restart();
    else void this.player.start((engine) => engine.retune(this.experiment.settings));
  }

  private async toggle(): Promise<void> {
    if (this.player.hasEnded) await this.restart();
    this.player.setPlaying(!this.player.isPlaying);
  }

  private onProgress(progress: Progress): void {
    this.display.add(progress);
    for (const failure of progress.failures) this.notices.fail(failure);
    if (this.display.run) this.transport.showRun(this.display.run);
  }
}
