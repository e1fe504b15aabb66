import type { SceneContent } from '@mint-uwb/formats';
import { EXAMPLE_ROOMS } from '../rooms';
import { button, dropdown } from '../ui/controls';
import { box, fill, hint, panel } from '../ui/dom';
import { type GivenFile, openButton } from '../ui/files';
import type { Notices } from '../ui/notices';
import type { View } from '../view';
import type { ChannelChoice, Progress, Room } from './engine/protocol';
import { Experiment } from './experiment';
import { choosePort } from './kit/choose-port';
import type { KitSession } from './kit/kit-session';
import { Player } from './player';
import { RunDisplay } from './run-display';
import { Transport } from './transport';

interface Recording {
  readonly title: string;
  readonly files: readonly GivenFile[];
}

interface Kit {
  readonly session: KitSession;
  readonly closed: Promise<void>;
  /** What the trackers were last started with. */
  site?: readonly [title: string, site: SceneContent];
}

/** Simulates a room, replays a recording or follows a kit, with both methods. */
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
  /** While its toolbar stands in the place of the transport. */
  private kit?: Kit;

  constructor(private readonly notices: Notices) {
    this.experiment = new Experiment({
      onRetune: () => this.retune(),
      onChange: () => this.display.refresh(),
    });
    this.display = new RunDisplay(notices, {
      interventions: () => this.experiment.interventions,
      onSteer: (steering) => this.experiment.steer(steering),
      onToggleWall: (index) => this.experiment.toggleWall(index),
      onSeek: (frame) => {
        if (!this.kit) this.player.seek(frame);
      },
      goal: () => this.player.goal,
      onShow: (run) => this.transport.showRun(run),
    });
    this.player = new Player({
      surroundings: () => this.experiment.surroundings,
      onRun: (info) => this.display.begin(info),
      onProgress: (progress) => this.onProgress(progress),
      review: (span) => this.display.review(span),
      shownFrame: () => this.display.run?.shown?.frame,
      onFailure: (error) => notices.fail(error),
      onChange: () => {
        this.transport.showState();
        this.display.setPaused(!this.player.isPlaying);
      },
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
      openButton(
        'Open a recording…',
        (files) => void this.open(files).catch((error) => notices.fail(error)),
      ),
      button('Connect a kit…', () => void this.connect().catch((error) => notices.fail(error))),
      hint("Or drop a scene with its files, or a kit's log."),
    );
    const controls = box(
      'card controls',
      scene,
      box('group', this.display.downloads),
      this.experiment.root,
    );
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
    this.notices.clear();
    await this.notices.during('Reading…', this.read(files));
  }

  setInView(isInView: boolean): void {
    this.player.setInView(isInView);
  }

  onKey(event: KeyboardEvent): void {
    if (this.kit) return this.display.onKey(event);
    if (event.key === ' ' && !(event.target instanceof HTMLButtonElement)) {
      event.preventDefault();
      void this.toggle();
    } else if (event.key === '.') this.player.step();
    else if (event.key === ',') this.display.onKey(event);
    else if (event.target === document.body) this.display.map.takeKey(event);
  }

  private async read(fresh: readonly GivenFile[]): Promise<void> {
    const { readGivenSite, recordingOfLog } = await import('./kit/given-site');
    const site = await readGivenSite(this.given);
    const log = await recordingOfLog(fresh, site);
    if (log) return this.replay(log.files, log.title);
    const isSiteAlone = site && !site.measurements && fresh.some(({ path }) => path === site.file);
    if (!isSiteAlone) return this.replay(this.given);
    this.notices.note(
      `${site.file} has no measurements. Connect a kit or drop its log, to track there.`,
    );
  }

  /** Follows a kit, among the anchors of the last scene that was given, if any. */
  private async connect(): Promise<void> {
    const port = await choosePort();
    if (!port) return;
    const { readGivenSite } = await import('./kit/given-site');
    const { KitSession } = await import('./kit/kit-session');
    const scene = await readGivenSite(this.given);
    await this.leaveKit();
    this.notices.clear();
    this.player.setPlaying(false);
    const session = new KitSession(scene, this.notices, {
      onSite: (...site) => this.follow(kit, site),
      onFrames: (frames) => this.player.take(frames),
    });
    const closed = session.run(port).catch((error) => this.notices.fail(error));
    const kit: Kit = (this.kit = { session, closed });
    this.transport.root.replaceWith(session.root);
    this.setStale(true);
    this.showSources();
    await closed;
    if (this.kit === kit && !kit.site) await this.leaveKit();
  }

  private async follow(kit: Kit, site: NonNullable<Kit['site']>): Promise<void> {
    const hasStarted = await this.player.start(async (engine) => {
      const info = await engine.follow(...site, this.experiment.settings.map);
      if (kit.site !== site) this.experiment.enter(info);
      kit.site = site;
      this.setStale(false);
      return info;
    });
    if (!hasStarted) kit.session.disconnect();
  }

  /** Until a kit's first frame, the last run is still in view, and must not pass for the kit's. */
  private setStale(isStale: boolean): void {
    for (const part of [...this.display.parts, this.display.downloads, this.experiment.root])
      part.inert = isStale;
  }

  private async leaveKit(): Promise<void> {
    const { kit } = this;
    if (!kit) return;
    this.kit = undefined;
    kit.session.disconnect();
    kit.session.root.replaceWith(this.transport.root);
    this.setStale(false);
    this.showSources();
    await kit.closed;
  }

  private async replay(files: readonly GivenFile[], title?: string): Promise<void> {
    await this.choose(async (engine) => {
      const info = await engine.replay(files, this.experiment.settings.map);
      this.experiment.enter(info);
      this.source = this.own.recording = { title: title ?? info.title, files };
      return info;
    });
  }

  /** Changes to another source, and plays it. */
  private async choose(open: Parameters<Player['start']>[0]): Promise<void> {
    this.notices.clear();
    const hasStarted = await this.player.start(async (engine) => {
      const info = await open(engine);
      void this.leaveKit();
      return info;
    });
    if (hasStarted) this.player.setPlaying(true);
    this.showSources();
  }

  private showSources(): void {
    const sources = [...EXAMPLE_ROOMS, ...Object.values(this.own)];
    const choices = sources.map((source): [Room | Recording | undefined, string] => [
      source,
      source.title,
    ]);
    if (this.kit) choices.push([undefined, 'The kit']);
    const choice = dropdown('Source', choices, this.kit ? undefined : this.source, (source) => {
      if (source)
        void ('files' in source ? this.replay(source.files, source.title) : this.simulate(source));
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
    if (this.kit?.site) void this.follow(this.kit, this.kit.site);
    else if ('files' in this.source) void this.restart();
    else void this.player.start((engine) => engine.retune(this.experiment.settings));
  }

  private async toggle(): Promise<void> {
    if (this.player.hasEnded && !this.display.run?.cursor) await this.restart();
    this.player.setPlaying(!this.player.isPlaying);
  }

  private onProgress(progress: Progress): void {
    this.display.add(progress.results);
    for (const failure of progress.failures) this.notices.fail(failure);
  }
}
