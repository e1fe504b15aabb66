import { once } from 'node:events';
import { FormatError, formatTrackRow, TRACK_CSV_HEADER } from '@mint-uwb/formats';
import { createTracker, type Estimate, type Tracker, type TrackerSetup } from '@mint-uwb/slam';
import { warn } from '../../cli/terminal';
import { resolveTrackerOptions, type TrackerSettings } from '../../cli/tracker-options';
import { blameFile } from '../../pipeline/blame-file';
import { formatCount } from '../../report/quantities';
import { startPageServer, type PageServer } from '../../server/page-server';
import { WALL_CLOCK } from '../../sounder/clock';
import { untilInterrupted } from '../../sounder/interrupt';
import { createTroubleLog, tell } from '../../sounder/notices';
import type { LiveOptions } from './command';
import type { Feed } from './feed';
import { withFeed } from './feeds';

/** In seconds: a map is large and changes slowly, so the page gets it only this often. */
const MAP_INTERVAL = 1;
const COLUMNS = TRACK_CSV_HEADER.trim().split(',');

interface Audience {
  readonly page: PageServer | undefined;
  readonly signal: AbortSignal;
}

export async function run(scene: string | undefined, options: LiveOptions): Promise<void> {
  const settings = await resolveTrackerOptions(options);
  const troubles = createTroubleLog();
  const page = options.serve
    ? await startPageServer({ live: true, port: options.port })
    : undefined;
  if (page) tell(`The page is at ${page.url}`);
  const notify = (text: string): void => {
    page?.publish({ kind: 'notice', text });
    tell(text);
  };
  try {
    await untilInterrupted((signal) =>
      withFeed({ scene, options, troubles, notify, signal }, async (feed) => {
        const count = await track(feed, settings, { page, signal });
        // Results that could not be written have had their one line.
        if (process.exitCode) return;
        const skipped = feed.skipped?.()
          ? `; ${formatCount(feed.skipped(), 'record')} skipped or damaged`
          : '';
        notify(`Tracked ${formatCount(count, 'frame')}${troubles.summary()}${skipped}.`);
      }),
    );
  } catch (error) {
    page?.publish({ kind: 'notice', text: `Stopped: ${(error as Error).message}` });
    throw error;
  } finally {
    // One turn of the event loop lets the last notice leave.
    await WALL_CLOCK.sleep(0);
    await page?.close();
  }
}

/** Gives the number of estimates. */
async function track(
  { file, title = file, setup, frames, onRefused }: Feed,
  settings: TrackerSettings,
  { page, signal }: Audience,
): Promise<number> {
  const begin = (site: TrackerSetup): Tracker => {
    const begun = blameFile(file, () => createTracker(site, settings));
    page?.publish({ kind: 'session', title, setup: site, method: settings.method });
    return begun;
  };
  let current = setup && { anchors: setup.anchors, tracker: begin(setup) };
  let count = 0;
  let mapSentAt = -Infinity;
  for await (const { truth, tag, anchors, ...frame } of frames) {
    if (anchors && anchors !== current?.anchors) {
      tell(`Tracking with the ${formatCount(anchors.length, 'anchor')} that the kit has placed.`);
      current = { anchors, tracker: begin({ anchors }) };
    }
    if (!current) continue;
    const { tracker } = current;
    const began = WALL_CLOCK.now();
    let estimate: Estimate;
    try {
      estimate = blameFile(
        file,
        () => tracker.step(frame),
        () => `the frame at ${frame.time} s`,
      );
    } catch (error) {
      if (!onRefused || !(error instanceof FormatError)) throw error;
      onRefused(frame, error.reason);
      continue;
    }
    const stepTime = WALL_CLOCK.now() - began;
    count++;
    for (const { message } of estimate.warnings) warn(message);
    if (page) {
      const map = began - mapSentAt >= MAP_INTERVAL ? tracker.map() : undefined;
      if (map) mapSentAt = began;
      page.publish({ kind: 'frame', estimate, links: tracker.links(), map, stepTime, truth });
    }
    await printLine(formatEstimate(estimate, tag), signal);
    if (signal.aborted) break;
  }
  return count;
}

/** A row of `track.csv` as JSON, so that the two agree to the digit. An empty cell is null. */
function formatEstimate(estimate: Estimate, tag: string | undefined): string {
  const cells = formatTrackRow(estimate).trim().split(',');
  const row = COLUMNS.map((name, index) => [name, cells[index] ? Number(cells[index]) : null]);
  return JSON.stringify({ ...Object.fromEntries(row), status: estimate.status, tag });
}

/** Waits for a slow reader, so that frames are dropped instead of lines piling up. */
async function printLine(line: string, signal: AbortSignal): Promise<void> {
  if (process.stdout.write(`${line}\n`)) return;
  await once(process.stdout, 'drain', { signal }).catch(() => undefined);
}
