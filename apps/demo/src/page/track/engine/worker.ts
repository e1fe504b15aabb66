import type { Frame } from '@mint-uwb/signal';
import type { MapMode, TrackerSetup } from '@mint-uwb/slam';
import { expose } from 'comlink';
import type { GivenFile } from '../../ui/files';
import type { Progress, Room, RunInfo, RunSettings, Surroundings } from './protocol';
import { Run } from './run';
import { Simulation } from './simulation';

let simulation: Simulation | undefined;
let run: Run | undefined;

/** A call that fails leaves the current run as it was. */
const engine = {
  simulate(room: Room, settings: RunSettings): RunInfo {
    const next = new Simulation(room);
    run = next.run(settings);
    simulation = next;
    return run.info;
  },

  /** Starts the trackers afresh, while the agent walks on. */
  retune(settings: RunSettings): RunInfo {
    if (!simulation) throw new Error('No simulation is running.');
    run = simulation.run(settings);
    return run.info;
  },

  async replay(files: readonly GivenFile[], map: MapMode | undefined): Promise<RunInfo> {
    const { replay } = await import('./replay');
    run = await replay(files, map);
    return run.info;
  },

  /** Starts trackers for frames that are given to `take`. */
  follow(title: string, setup: TrackerSetup, map: MapMode | undefined): RunInfo {
    const place = { walls: setup.floorPlan?.walls ?? [], anchors: setup.anchors };
    const info = { source: 'live', title, ...place, warnings: [] } as const;
    run = new Run({ info, setup, next: async () => undefined }, () => ({ map }));
    return run.info;
  },

  /** Frames that were on their way when another source was chosen are dropped. */
  take(frames: readonly Frame[], surroundings: Surroundings): Progress | undefined {
    return run?.info.source === 'live' ? run.take(frames, surroundings) : undefined;
  },

  advance(span: number, surroundings: Surroundings, most?: number): Promise<Progress> {
    if (!run) throw new Error('Nothing is running.');
    return run.advance(span, surroundings, most);
  },
};

export type Engine = typeof engine;

expose(engine);
