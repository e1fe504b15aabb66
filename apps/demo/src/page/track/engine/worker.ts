import type { MapMode } from '@mint-uwb/slam';
import { expose } from 'comlink';
import type { GivenFile } from '../../ui/files';
import type { Progress, Room, RunInfo, RunSettings, Surroundings } from './protocol';
import type { Run } from './run';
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

  advance(span: number, surroundings: Surroundings): Promise<Progress> {
    if (!run) throw new Error('Nothing is running.');
    return run.advance(span, surroundings);
  },
};

export type Engine = typeof engine;

expose(engine);
