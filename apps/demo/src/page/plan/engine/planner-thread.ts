import { type Remote, wrap } from 'comlink';
import { failureOf } from '../../ui/workers';
import type { Planner } from './worker';

/** A planning worker that starts when it is first needed. Long jobs each have their own. */
export class PlannerThread {
  private running?: { worker: Worker; planner: Remote<Planner>; failure: Promise<never> };

  /** If the thread is stopped meanwhile, the answer never comes. */
  ask<Answer>(question: (planner: Remote<Planner>) => Promise<Answer>): Promise<Answer> {
    if (!this.running) {
      const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
      this.running = { worker, planner: wrap(worker), failure: failureOf(worker) };
    }
    const { planner, failure } = this.running;
    return Promise.race([question(planner), failure]);
  }

  stop(): void {
    this.running?.worker.terminate();
    this.running = undefined;
  }
}
