import { distance, type FeatureMap, type Point } from '@mint-uwb/geometry';
import type { ExpectedPath } from '@mint-uwb/slam';
import type { Method } from '../../pipeline/methods';
import type { LinkView } from '../../server/messages';
import type { ByMethod, Detail, Progress, RunInfo, Sample } from './engine/protocol';

/** A path that is pointed at: an expected one by its id, or a peak that matched none by its index. */
export interface Highlight {
  readonly anchor: string;
  readonly path: string | number;
}

/** Keeps memory flat on a page that is left running: 17 minutes of the simulation. */
const MOST_SAMPLES = 20_000;

/** All that the page knows of one run. */
export class RunState {
  readonly samples: Sample[] = [];
  readonly details: ByMethod<Detail> = {};
  frames = 0;
  people: readonly Point[] = [];
  highlight?: Highlight;
  /** The method whose rays, peaks and map are drawn. */
  method: Method;

  constructor(
    readonly info: RunInfo,
    preferred: Method,
  ) {
    this.method = info.methods.includes(preferred) ? preferred : info.methods[0];
  }

  get latest(): Sample | undefined {
    return this.samples.at(-1);
  }

  get links(): readonly LinkView[] {
    return this.details[this.method]?.links ?? [];
  }

  get map(): FeatureMap | undefined {
    return this.details[this.method]?.map;
  }

  get highlightedPath(): ExpectedPath | undefined {
    const link = this.links.find(({ anchor }) => anchor === this.highlight?.anchor);
    return link?.expected.find(({ id }) => id === this.highlight?.path);
  }

  add({ samples, details, people }: Pick<Progress, 'samples' | 'details' | 'people'>): void {
    for (const sample of samples) this.samples.push(sample);
    this.frames += samples.length;
    this.samples.splice(0, Math.max(0, this.samples.length - MOST_SAMPLES));
    this.people = people;
    for (const method of this.info.methods) {
      const { links = [], map = this.details[method]?.map } = details[method] ?? {};
      this.details[method] = { links, map };
    }
  }

  /** The last so many seconds of a run that has no end, and all of a recording. */
  recent(seconds: number): readonly Sample[] {
    if (this.info.source === 'recording') return this.samples;
    const since = (this.latest?.time ?? 0) - seconds;
    return this.samples.slice(this.samples.findLastIndex(({ time }) => time < since) + 1);
  }
}

/** In metres. */
export function errorOf({ truth, outcomes }: Sample, method: Method): number | undefined {
  const fix = outcomes[method]?.estimate.fix;
  return truth && fix && distance(truth, fix.position);
}

/** The root of the covariance's trace, in metres: the error that the method itself expects. */
export function uncertaintyOf({ outcomes }: Sample, method: Method): number | undefined {
  const covariance = outcomes[method]?.estimate.fix?.covariance;
  return covariance && Math.sqrt(covariance[0] + covariance[2]);
}
