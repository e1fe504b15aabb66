import { addAbortSignal } from 'node:stream';
import { createCalibrator } from '@mint-uwb/calibration';
import { readScene } from '@mint-uwb/formats';
import type { Point } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import type { TrackerSetup } from '@mint-uwb/slam';
import { InputError } from '../../cli/errors';
import { openSceneFiles } from '../../cli/input-files';
import { warn } from '../../cli/terminal';
import { openReplay } from '../../pipeline/replay';
import { WALL_CLOCK } from '../../sounder/clock';
import { tell, type TroubleLog } from '../../sounder/notices';
import { checkTarget, createRecorder } from '../../sounder/recorder';
import { limited, withSession } from '../../sounder/session';
import { chooseSite, readSite } from '../../sounder/site';
import type { LiveOptions } from './command';
import { readFrameLines } from './line-frames';
import { inRealTime, keepingUp, type PacingOptions } from './pacing';

/** A source of frames, ready for a tracker. */
export interface Feed {
  /** The scene's file, for messages. */
  readonly file: string;
  /** For the page, if the file does not say enough. */
  readonly title?: string;
  readonly setup: TrackerSetup;
  /** Only an emulator knows the truth. */
  readonly frames: AsyncIterable<Frame & { readonly truth?: Point }>;
  /** If given, a frame that the tracker refuses is reported here and skipped. */
  readonly onRefused?: (frame: Frame, cause: string) => void;
}

export interface FeedRequest {
  readonly scene: string | undefined;
  readonly options: LiveOptions;
  readonly troubles: TroubleLog;
  readonly signal: AbortSignal;
}

type UseFeed = (feed: Feed) => Promise<void>;

/** Opens the source that the options name, and closes it after `use`. */
export function withFeed(request: FeedRequest, use: UseFeed): Promise<void> {
  const { scene, options } = request;
  if (!options.replay && !options.stdin) return withSounderFeed(request, use);
  if (scene === undefined) throw new InputError('--replay and --stdin need a scene');
  return (options.replay ? withReplayFeed : withPipeFeed)(scene, request, use);
}

async function withSounderFeed(request: FeedRequest, use: UseFeed): Promise<void> {
  const { options, troubles, signal } = request;
  const { record: folder, force, calibration } = options;
  const site = await chooseSite(request.scene, options.emulator);
  const target = folder === undefined ? undefined : { folder, force, calibration };
  if (target) await checkTarget(target);

  await withSession(site, options, signal, async (session) => {
    const calibrator = createCalibrator(session.calibration);
    const recorder = target && createRecorder(target, session);
    async function* frames(): Feed['frames'] {
      for await (const raw of limited(session.frames(troubles, options.maxLag), options)) {
        await recorder?.append(raw);
        const measurements = site.scene.anchors.map(({ id }, channel) => ({
          ...calibrator.apply(channel, raw.channels[channel]),
          anchor: id,
        }));
        yield { time: raw.time, measurements, truth: raw.truth };
      }
    }
    try {
      const title = options.emulator ? `${site.title} (emulator)` : site.title;
      await use({ file: site.title, title, setup: session.scene, frames: frames() });
    } finally {
      const scene = recorder?.finish();
      if (scene) tell(`Recorded to ${scene}.`);
    }
  });
}

async function withReplayFeed(scene: string, request: FeedRequest, use: UseFeed): Promise<void> {
  const { source, open } = await openSceneFiles(scene);
  const replay = await openReplay(await readScene(source, open), open);
  replay.warnings.forEach((message) => warn(message));
  await use({ ...replay, frames: paced(replay.frames(), inRealTime, request) });
}

async function withPipeFeed(path: string, request: FeedRequest, use: UseFeed): Promise<void> {
  const { scene } = await readSite(path);
  const started = WALL_CLOCK.now();
  if (process.stdin.isTTY) tell('Reading JSON lines from the terminal. Ctrl-D ends.');
  const frames = readFrameLines(standardInput(request.signal), {
    anchors: scene.anchors.map(({ id }) => id),
    rangeSigma: scene.measurements?.kind === 'ranges' ? scene.measurements.rangeSigma : undefined,
    now: () => Number((WALL_CLOCK.now() - started).toFixed(6)),
    onMalformed: (line, cause) => warn(`standard input, line ${line} skipped: ${cause}`),
  });
  try {
    await use({
      file: path,
      setup: scene,
      frames: paced(frames, keepingUp, request),
      onRefused: ({ time }, cause) => warn(`standard input, line at ${time} s skipped: ${cause}`),
    });
  } finally {
    process.stdin.destroy();
  }
}

async function* standardInput(signal: AbortSignal): AsyncGenerator<string> {
  try {
    yield* addAbortSignal(signal, process.stdin.setEncoding('utf8'));
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

function paced(
  frames: AsyncIterable<Frame>,
  pace: (frames: AsyncIterable<Frame>, options: PacingOptions) => AsyncIterable<Frame>,
  { options, troubles, signal }: FeedRequest,
): AsyncIterable<Frame> {
  const { speed, maxLag } = options;
  const onDrop = (): void => troubles.add('dropped', 1);
  const timely = speed === Infinity ? frames : pace(frames, { speed, maxLag, onDrop, signal });
  return limited(timely, options);
}
