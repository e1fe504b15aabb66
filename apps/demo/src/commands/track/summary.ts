import type { Scene, Truth } from '@mint-uwb/formats';
import type { FeatureMap, Point } from '@mint-uwb/geometry';
import { effectiveBandwidth, pulseDuration } from '@mint-uwb/signal';
import type { Diagnosis, TrackStatus } from '@mint-uwb/slam';
import type { TrackerSettings } from '../../cli/tracker-options';
import { VERSION } from '../../cli/version';
import type { Replay } from '../../pipeline/replay';
import { summariseErrors, type ErrorSummary } from '../../pipeline/score';
import { listTags, type TagTruth } from '../../pipeline/tag-truth';
import type { TrackFlags } from './run';
import type { RowTally, RunTally } from './run-tally';

/** The figures of one tag's rows, or of all rows. */
export interface RowSummary {
  readonly frames: number;
  /** How many frames had each status. */
  readonly status: Readonly<Record<TrackStatus, number>>;
  readonly errors?: ErrorSummary;
  /** Where the height is estimated, and the truth has one. */
  readonly heightErrors?: ErrorSummary;
}

/** The content of summary.json, in SI units. */
export interface TrackSummary extends RowSummary {
  readonly version: 1;
  /** The version of mint-uwb. */
  readonly program: string;
  readonly scene: string;
  readonly startTime: number;
  readonly duration: number;
  /** Where there are several. */
  readonly tags?: readonly (RowSummary & { readonly tag: string })[];
  /** What seems wrong with the scene, the likeliest first. */
  readonly diagnoses: readonly Diagnosis[];
  readonly map: {
    readonly virtualAnchors: number;
    readonly walls: number;
    readonly discoveredAnchors: number;
    readonly discoveredVirtualAnchors: number;
    readonly discoveredWalls: number;
  };
  /** Those that were given. The others have this version's defaults. */
  readonly settings: Omit<TrackerSettings, 'initialMap'> & {
    readonly smooth: boolean;
    readonly loadMap?: string;
  };
  readonly input: {
    readonly measurements: string;
    readonly anchors: number;
    readonly walls: number;
    readonly start?: Point;
    readonly odometry?: string;
    readonly truth?: string;
    readonly pulse?: Readonly<
      Record<'centerFrequency' | 'duration' | 'effectiveBandwidth', number>
    >;
  };
  /** By the wall clock: the whole command, and the tracker's time for one frame. */
  readonly timing: {
    readonly total: number;
    readonly meanStep: number;
    readonly slowestStep: number;
  };
  readonly warnings: readonly string[];
  /** What this run wrote. */
  readonly files: readonly string[];
}

export interface FinishedRun {
  readonly scene: Scene;
  readonly replay: Replay;
  readonly flags: TrackFlags;
  readonly settings: TrackerSettings;
  readonly reference?: Truth;
  readonly truth?: TagTruth;
  readonly tally: RunTally;
  readonly diagnoses: readonly Diagnosis[];
  readonly map: FeatureMap;
  readonly seconds: number;
  readonly files: readonly string[];
}

export function summarise(run: FinishedRun): TrackSummary {
  const { scene, replay, flags, tally, map } = run;
  const discovered = (features: readonly { origin: string }[]): number =>
    features.filter(({ origin }) => origin === 'discovered').length;
  const settings = {
    ...run.settings,
    initialMap: undefined,
    smooth: Boolean(flags.smooth),
    loadMap: flags.loadMap,
  };
  const tags = [...tally.tags].map(([tag, rows]) => ({ tag, ...summariseRows(rows) }));
  return {
    version: 1,
    program: VERSION,
    scene: scene.file,
    startTime: tally.firstTime,
    duration: Number((tally.lastTime - tally.firstTime).toFixed(6)),
    ...summariseRows(tally.rows),
    tags: tags.length > 0 ? tags : undefined,
    diagnoses: run.diagnoses,
    map: {
      virtualAnchors: map.virtualAnchors.length,
      walls: map.walls.length,
      discoveredAnchors: discovered(map.anchors),
      discoveredVirtualAnchors: discovered(map.virtualAnchors),
      discoveredWalls: discovered(map.walls),
    },
    settings,
    input: describeInput(run),
    timing: {
      total: run.seconds,
      meanStep: tally.stepTime / tally.frames,
      slowestStep: tally.slowestStep,
    },
    warnings: [...replay.warnings, ...tally.warnings(), ...speedAdvice(run), ...truthWarnings(run)],
    files: run.files,
  };
}

function summariseRows({ status, errors, heightErrors }: RowTally): RowSummary {
  return {
    frames: status.searching + status.tracking + status.lost,
    status,
    errors: summariseErrors(errors),
    heightErrors: summariseErrors(heightErrors),
  };
}

function describeInput({ scene, replay, flags }: FinishedRun): TrackSummary['input'] {
  const { anchors, floorPlan, start, pulse } = replay.setup;
  return {
    measurements: scene.measurements.kind,
    anchors: anchors.length,
    walls: floorPlan?.walls.length ?? 0,
    start,
    odometry: scene.odometry?.file,
    truth: flags.truth,
    pulse: pulse && {
      centerFrequency: pulse.centerFrequency,
      duration: pulseDuration(pulse),
      effectiveBandwidth: Number(effectiveBandwidth(pulse).toPrecision(4)),
    },
  };
}

/** The thesis's top speed suits a slow trolley, and is the usual reason why classic loses a walker. */
function speedAdvice({ settings, tally }: FinishedRun): string[] {
  if (settings.method !== 'classic' || settings.maxSpeed !== undefined) return [];
  if (tally.rows.status.lost === 0) return [];
  return ['classic expects a slow agent; for a walk, try --max-speed at twice its speed'];
}

function truthWarnings({ reference, truth, flags, tally }: FinishedRun): readonly string[] {
  if (!reference) return [];
  const { positions, warnings } = reference;
  const covered = tally.rows.errors.errors.length + tally.rows.errors.framesWithoutFix;
  if (covered === tally.frames) return warnings;
  const missing = truth?.missing ?? [];
  const lack = missing.length > 0 ? `it lacks ${listTags(missing)}; ` : '';
  const span = (first: number, last: number): string =>
    `from ${Number(first.toFixed(3))} to ${Number(last.toFixed(3))} s`;
  const spans = `it runs ${span(positions[0].time, positions[positions.length - 1].time)}, and the frames ${span(tally.firstTime, tally.lastTime)}`;
  return [
    ...warnings,
    `${flags.truth}: it covers ${covered} of ${tally.frames} frames, and only those are scored; ${lack}${spans}`,
  ];
}
