import { formatCsvRow } from '@mint-uwb/formats';
import {
  poolTallies,
  summariseErrors,
  type ErrorSummary,
  type ErrorTally,
} from '../../pipeline/score';
import { formatDuration, formatLength, formatShare } from '../../report/quantities';
import type { Conditions, Runs } from './job-files';

/** A run is lost if more than `share` of its frames are over `distance` metres off, or have no position. */
export const LOST = { distance: 0.5, share: 0.05 };

export interface MethodResult {
  readonly method: string;
  /** Over all frames of all runs. */
  readonly errors?: ErrorSummary;
  readonly lostSeeds: readonly number[];
  /** In seconds. */
  readonly meanStep: number;
}

/** The content of evaluation.json. */
export interface Comparison {
  readonly version: 1;
  readonly conditions: Conditions;
  readonly seeds: readonly number[];
  readonly results: readonly MethodResult[];
}

export function compare({ conditions, runs }: Runs): Comparison {
  const results = conditions.methods.map((method, index) => {
    const own = runs.map((run) => run.results[index]);
    return {
      method,
      errors: summariseErrors(poolTallies(own)),
      lostSeeds: runs.filter((run) => isLost(run.results[index])).map((run) => run.seed),
      meanStep: own.reduce((sum, run) => sum + run.meanStep, 0) / own.length,
    };
  });
  return { version: 1, conditions, seeds: runs.map((run) => run.seed), results };
}

/** A header and one row a method, for people. */
export function comparisonRows({ seeds, results }: Comparison): string[][] {
  const rows = results.map(({ method, errors, lostSeeds, meanStep }) => [
    method,
    `${lostSeeds.length} of ${seeds.length}`,
    ...(errors
      ? [
          ...[errors.median, errors.p90, errors.rmse].map(formatLength),
          formatShare(errors.inside95),
        ]
      : ['-', '-', '-', '-']),
    formatDuration(meanStep),
  ]);
  return [['Method', 'Lost', 'Median', '90 %', 'RMS', 'In ellipse', 'A frame'], ...rows];
}

/** One row for each seed and method, in SI units. */
export function formatRunsCsv({ conditions, runs }: Runs): string {
  const figures = ['median', 'p90', 'rmse', 'max', 'inside95'] as const;
  const rows = runs.flatMap(({ seed, results }) =>
    results.map((result, index) => {
      const errors = summariseErrors(result);
      const values = figures.map((name) => errors && Number(errors[name].toFixed(6)));
      return [seed, conditions.methods[index], Number(isLost(result)), ...values];
    }),
  );
  return [['seed', 'method', 'lost', ...figures], ...rows].map(formatCsvRow).join('');
}

function isLost({ errors, framesWithoutFix }: ErrorTally): boolean {
  const astray = errors.filter((error) => error > LOST.distance).length + framesWithoutFix;
  return astray > LOST.share * (errors.length + framesWithoutFix);
}
