import type { ByteSource, OpenFile } from '../bytes/byte-source';
import { openRecording } from '../recordings/open-recording';
import { readMap } from '../results/map-file';
import { readSceneSetup } from '../scene/read-scene';
import { hasKey } from '../scene/validate';
import { readJson } from '../text/json';
import { quoteList } from '../text/wording';
import { Extent, type Inspection } from './inspection';
import { inspectPlan, wallFacts } from './plans';

/** Tells a JSON file's kind by its keys. */
export async function inspectJson(
  source: ByteSource,
  path: string,
  open: OpenFile,
): Promise<Inspection> {
  const { value } = await readJson(source);
  if (hasKey(value, 'virtualAnchors')) return inspectMap(source, path);
  if (hasKey(value, 'channels') && Array.isArray(value.channels)) {
    return inspectCalibration(value, value.channels.length, path);
  }
  const isPlan = hasKey(value, 'type') || (hasKey(value, 'walls') && !hasKey(value, 'anchors'));
  return isPlan ? inspectPlan(source, path) : inspectScene(source, open);
}

/** Reads every frame, so that a scene that passes here has no fault left to find in its files. */
async function inspectScene(source: ByteSource, open: OpenFile): Promise<Inspection> {
  const { measurements, ...setup } = await readSceneSetup(source, open);
  const ids = setup.anchors.map(({ id }) => id);
  const facts = { anchors: quoteList(ids) || 'none', ...wallFacts(setup.floorPlan?.walls ?? []) };
  if (!measurements || ids.length === 0) {
    const note = `To be tracked, it needs ${measurements ? 'anchors' : 'measurements'}.`;
    return { format: 'scene', facts, notes: [note], warnings: setup.warnings };
  }
  const recording = await openRecording({ ...setup, measurements }, open);
  const times = new Extent();
  for await (const { time } of recording.frames()) times.add(time);
  const { pulse } = recording;
  const shape =
    pulse &&
    ('duration' in pulse ? `${Number((pulse.duration * 1e9).toPrecision(4))} ns` : 'measured');
  return {
    format: 'scene',
    facts: {
      ...facts,
      measurements: recording.kind,
      ...(recording.tags?.length && { tags: quoteList(recording.tags) }),
      frames: recording.frameCount,
      time: times.format('s'),
      ...(pulse && {
        pulse: `${shape}, at ${Number((pulse.centerFrequency / 1e9).toPrecision(6))} GHz`,
      }),
      ...(setup.odometry && { odometry: setup.odometry.file }),
    },
    notes: [],
    warnings: [...setup.warnings, ...recording.warnings],
  };
}

async function inspectMap(source: ByteSource, path: string): Promise<Inspection> {
  const map = await readMap(source);
  const features = { anchors: map.anchors, VAs: map.virtualAnchors, walls: map.walls };
  return {
    format: 'map',
    facts: wallFacts(map.walls),
    contents: Object.entries(features).map(([kind, all]) => {
      const discovered = all.filter(({ origin }) => origin === 'discovered').length;
      return { features: kind, plan: all.length - discovered, discovered };
    }),
    sceneEntry: { floorPlan: { file: path } },
    notes: [`That takes only its walls. To start from all of it, give "track" --load-map ${path}`],
    warnings: [],
  };
}

function inspectCalibration(value: object, channels: number, path: string): Inspection {
  const [order, clock, carrier] = ['order', 'clock', 'carrier'].map((key) =>
    hasKey(value, key) && typeof value[key] === 'number' ? value[key] : '?',
  );
  const sounder = { order, clock, carrier };
  const measurements = { kind: 'm-sequence', file: '?.npy', ...sounder, frameInterval: '? s' };
  return {
    format: 'sounder calibration',
    facts: { channels, order, clock: `${clock} Hz`, carrier: `${carrier} Hz` },
    sceneEntry: { measurements: { ...measurements, calibration: { file: path } } },
    notes: [],
    warnings: [],
  };
}
