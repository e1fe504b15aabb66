import type { Scene, Truth } from '@mint-uwb/formats';
import type { FeatureMap, Point } from '@mint-uwb/geometry';
import { effectiveBandwidth, pulseDuration } from '@mint-uwb/signal';
import type { TrackStatus } from '@mint-uwb/slam';
import type { TrackerSettings } from '../../cli/tracker-options';
import { VERSION } from '../../cli/version';
import type { Replay } from '../../pipeline/replay';
import { summariseErrors, type ErrorSummary } from '../../pipeline/score';
import type { TrackFlags } from './run';
import type { RunTally } from './run-tally';

/** The content of summary.json, in SI units. */
export interface TrackSummary {
  readonly version: 1;
  /** The version of mint-uwb. */
  readonly program: string;
  readonly scene: string;
  readonly frames: number;
  readonly startTime: number;
  readonly duration: number;
  /** How many frames had each status. */
  readonly status: Readonly<Record<TrackStatus, number>>;
  readonly errors?: ErrorSummary;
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
  readonly tally: RunTally;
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
  return {
    version: 1,
    program: VERSION,
    scene: scene.file,
    frames: tally.frames,
    startTime: tally.firstTime,
    duration: Number((tally.lastTime - tally.firstTime).toFixed(6)),
    status: tally.status,
    errors: summariseErrors(tally.errors),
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
  if (tally.status.lost === 0) return [];
  return ['classic expects a slow agent; for a walk, try --max-speed at twice its speed'];
}

function truthWarnings({ reference, flags, tally }: FinishedRun): readonly string[] {
  if (!reference) return [];
  const { positions, warnings } = reference;
  const covered = tally.errors.errors.length + tally.errors.framesWithoutFix;
  if (covered === tally.frames) return warnings;
  const span = (first: number, last: number): string =>
    `from ${Number(first.toFixed(3))} to ${Number(last.toFixed(3))} s`;
  const spans = `it runs ${span(positions[0].time, positions[positions.length - 1].time)}, and the frames ${span(tally.firstTime, tally.lastTime)}`;
  return [
    ...warnings,
    `${flags.truth}: it covers ${covered} of ${tally.frames} frames, and only those are scored; ${spans}`,
  ];
}
