import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import {
  formatMap,
  formatMapSvg,
  formatPathRows,
  formatPlanFile,
  PATHS_CSV_HEADER,
  readScene,
  readTruth,
  TAGGED_PATHS_CSV_HEADER,
} from '@mint-uwb/formats';
import type { Point } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import type { Estimate, LinkDetail, Tracker } from '@mint-uwb/slam';
import { openFile, openSceneFiles } from '../../cli/input-files';
import { writeOutputs, type OutputFolder } from '../../cli/output-files';
import { createProgress } from '../../cli/progress';
import { print, printJson, warn } from '../../cli/terminal';
import { resolveTrackerOptions, type TrackerFlags } from '../../cli/tracker-options';
import { estimatesHeight } from '../../pipeline/height';
import { rangedLinks } from '../../pipeline/ranged-links';
import { checkTagCount, openReplay, type Replay } from '../../pipeline/replay';
import { createSceneTracker } from '../../pipeline/scene-tracker';
import { matchTruth } from '../../pipeline/tag-truth';
import { RunLog } from '../../report/run-log';
import { renderTrackReport } from '../../report/track-report';
import { describeSummary } from './describe-summary';
import { RunTally } from './run-tally';
import { summarise, type TrackSummary } from './summary';
import { openTrackFiles, type TrackFileFlags } from './track-files';

/** In milliseconds: how long the loop may keep Ctrl-C waiting. */
const LONGEST_BUSY_SPELL = 100;

/** On a large machine, V8 lets garbage grow to four times the live heap before it collects. */
const HEAP_GROWTH_PERCENT = 40;

export interface TrackFlags extends TrackerFlags, TrackFileFlags {
  readonly out: string;
  readonly smooth?: boolean;
  readonly tag?: string;
  readonly truth?: string;
  readonly truthTopic?: string;
  readonly paths?: boolean;
  readonly json?: boolean;
}

export async function run(scenePath: string, flags: TrackFlags): Promise<void> {
  const started = performance.now();
  setFlagsFromString(`--heap-growing-percent=${HEAP_GROWTH_PERCENT}`);
  const settings = await resolveTrackerOptions(flags);
  const { source, open, opened } = await openSceneFiles(scenePath);
  const scene = await readScene(source, open);
  const height = estimatesHeight(scene, settings.method);
  const reference =
    flags.truth === undefined
      ? undefined
      : await readTruth(await openFile(flags.truth), {
          tag: flags.tag,
          topic: flags.truthTopic,
          heights: height,
        });
  const replay = await openReplay(scene, open, flags.tag);
  checkTagCount(replay, settings.method);
  const tracker = createSceneTracker(replay, { ...settings, smoothing: flags.smooth });

  const truth = reference && matchTruth(flags.truth ?? '', reference, replay.tags);
  const tags = replay.tags.length > 1 ? replay.tags : [];
  const tally = new RunTally(tags);
  const log = new RunLog(tags, replay.frameCount);

  const fill = async (outputs: OutputFolder): Promise<TrackSummary> => {
    const files = await openTrackFiles(outputs, replay.setup, { height, tags }, flags);
    const paths = flags.paths ? outputs.create('paths.csv') : undefined;
    await paths?.write(tags.length > 0 ? TAGGED_PATHS_CSV_HEADER : PATHS_CSV_HEADER);
    const keep = (estimate: Estimate): Promise<void> => {
      const place = truth?.at(estimate);
      tally.addRow(estimate, place);
      log.addRow(estimate, place);
      return files.write(estimate);
    };

    await stepThrough(replay, tracker, async (frame, estimate, seconds) => {
      let links: LinkDetail[] | undefined;
      tally.addStep(estimate, seconds);
      await paths?.write(
        formatPathRows(estimate.time, (links = rangedLinks(tracker, frame)), estimate.tag),
      );
      log.addLinks(estimate, () => links ?? rangedLinks(tracker, frame));
      if (!flags.smooth) await keep(estimate);
    });
    if (flags.smooth) for (const estimate of tracker.smooth()) await keep(estimate);

    const map = tracker.map();
    const trackOf = (tag?: string): Point[] =>
      log
        .trackOf(tag)
        .flatMap(({ fix, status }) => (fix && status === 'tracking' ? [fix.position] : []));
    const tracks = { track: trackOf(), tags: tags.map((tag) => ({ tag, track: trackOf(tag) })) };
    await files.finish(map);
    await outputs.write('map.json', formatMap(map));
    await outputs.write('map-plan.json', formatPlanFile(map));
    await outputs.write('map.svg', formatMapSvg(map, tracks));

    const [summaryFile, reportFile] = [
      outputs.create('summary.json'),
      outputs.create('report.html'),
    ];
    const seconds = (performance.now() - started) / 1000;
    const summary = summarise({
      scene,
      replay,
      flags,
      settings,
      reference,
      truth,
      tally,
      diagnoses: tracker.diagnoses(),
      map,
      seconds,
      files: outputs.names(),
    });
    await summaryFile.write(`${JSON.stringify(summary, null, 2)}\n`);
    const errorsOf = (tag?: string): number[] =>
      (tag === undefined ? tally.rows : tally.tags.get(tag))?.errors.errors ?? [];
    await reportFile.write(renderTrackReport({ summary, log, map, errorsOf }));
    return summary;
  };

  // A loaded map is not protected: a run may well replace it with its successor.
  const protect = flags.truth === undefined ? opened : [...opened, flags.truth];
  const summary = await writeOutputs(flags.out, fill, { protect });
  summary.warnings.forEach(warn);
  if (flags.json) printJson(summary);
  else print(describeSummary(summary, flags.out));
}

/** Gives `visit` each frame, its estimate, and the seconds that the tracker took over it. */
async function stepThrough(
  replay: Replay,
  tracker: Tracker,
  visit: (frame: Frame, estimate: Estimate, seconds: number) => Promise<void>,
): Promise<void> {
  const progress = createProgress('Tracking', replay.frameCount);
  let done = 0;
  let lastPause = performance.now();
  try {
    for await (const frame of replay.frames()) {
      const before = performance.now();
      const estimate = tracker.step(frame);
      const after = performance.now();
      await visit(frame, estimate, (after - before) / 1000);
      progress.update(++done);
      if (after - lastPause < LONGEST_BUSY_SPELL) continue;
      await setImmediate();
      lastPause = after;
    }
  } finally {
    progress.clear();
  }
}
