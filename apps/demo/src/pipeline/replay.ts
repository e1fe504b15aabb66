import {
  calibrate,
  checkCalibration,
  createCalibrator,
  parseCalibrationFile,
} from '@mint-uwb/calibration';
import {
  FormatError,
  openRecording,
  type OpenFile,
  type Scene,
  type SounderRecording,
} from '@mint-uwb/formats';
import type { Frame } from '@mint-uwb/signal';
import type { TrackerSetup } from '@mint-uwb/slam';
import { blameFile } from './blame-file';
import type { Method } from './methods';
import { listTags } from './tag-truth';

/** A scene's recording, ready for a tracker. */
export interface Replay {
  /** The scene's file, for messages. */
  readonly file: string;
  /** The scene's, with the pulse that the recording implies. */
  readonly setup: TrackerSetup;
  readonly frameCount: number;
  /** The tags that the recording names. Frames have a `tag` only where there are several. */
  readonly tags: readonly string[];
  /** Those of the scene, the recording and its calibration. Each names its file. */
  readonly warnings: readonly string[];
  /** Reads the frames one at a time, from the start at each call. Raw samples come calibrated. */
  frames(): AsyncIterable<Frame>;
}

export async function openReplay(scene: Scene, open: OpenFile, tag?: string): Promise<Replay> {
  const recording = await openRecording(scene, open, { tag });
  const { file, anchors, floorPlan, agentHeight, start, startHeading } = scene;
  const calibrated = recording.kind === 'm-sequence' ? withCalibration(recording) : recording;
  return {
    file,
    setup: { anchors, floorPlan, agentHeight, start, startHeading, pulse: recording.pulse },
    frameCount: recording.frameCount,
    tags: recording.tags ?? [],
    warnings: [...scene.warnings, ...calibrated.warnings],
    frames: () => calibrated.frames(),
  };
}

/** Refuses several tags for classic before the first frame, and says how to choose one. */
export function checkTagCount({ file, tags }: Replay, method: Method | undefined): void {
  if (method !== 'classic' || tags.length < 2) return;
  const reason = `classic tracks one tag, and the recording has ${listTags(tags)}; choose one with --tag`;
  throw new FormatError(file, reason);
}

function withCalibration(recording: SounderRecording): Pick<Replay, 'warnings' | 'frames'> {
  const { order, clock, carrier, anchors, calibration: raw } = recording;
  const stored =
    raw.kind === 'file' ? parseCalibrationFile(JSON.stringify(raw.json), raw.file) : raw;
  const { calibrator, doubts } = blameFile(raw.file, () => {
    const calibration =
      'channels' in stored ? stored : calibrate({ ...stored, order, clock, carrier });
    return {
      doubts: checkCalibration(calibration, { order, clock, carrier, channels: anchors.length }),
      calibrator: createCalibrator(calibration),
    };
  });
  // Advice on restarting the sounder is for whoever records, and comes too late for a replay.
  const warnings = doubts
    .filter(({ kind }) => kind !== 'restart')
    .map(({ message }) => `${raw.file}: ${message}`);
  return {
    warnings: [...recording.warnings, ...warnings],
    async *frames() {
      for await (const { channels, ...frame } of recording.frames()) {
        const measurements = anchors.map((anchor, channel) => ({
          ...calibrator.apply(channel, channels[channel]),
          anchor,
        }));
        yield { ...frame, measurements };
      }
    },
  };
}
