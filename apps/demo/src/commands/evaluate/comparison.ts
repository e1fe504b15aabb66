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
  /** The same for the height, where it is estimated. */
  readonly heightErrors?: ErrorSummary;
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
      heightErrors: summariseErrors(poolTallies(own.flatMap((run) => run.height ?? []))),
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
    ...errorCells(errors),
    formatDuration(meanStep),
  ]);
  return [['Method', 'Lost', 'Median', '90 %', 'RMS', 'In ellipse', 'A frame'], ...rows];
}

/** The same for the height. Nothing, if no method estimated it. */
export function heightRows({ results }: Comparison): string[][] | undefined {
  if (!results.some(({ heightErrors }) => heightErrors)) return undefined;
  const rows = results.map(({ method, heightErrors }) => [method, ...errorCells(heightErrors)]);
  return [['Height', 'Median', '90 %', 'RMS', 'In interval'], ...rows];
}

function errorCells(errors: ErrorSummary | undefined): string[] {
  if (!errors) return ['-', '-', '-', '-'];
  const { median, p90, rmse, inside95 } = errors;
  return [...[median, p90, rmse].map(formatLength), formatShare(inside95)];
}

/** One row for each seed and method, in SI units. */
export function formatRunsCsv({ conditions, runs }: Runs): string {
  const figures = ['median', 'p90', 'rmse', 'max', 'inside95'] as const;
  const valuesOf = (tally: ErrorTally | undefined): (number | undefined)[] => {
    const errors = tally && summariseErrors(tally);
    return figures.map((name) => errors && Number(errors[name].toFixed(6)));
  };
  const hasHeight = runs.some(({ results }) => results.some(({ height }) => height));
  const rows = runs.flatMap(({ seed, results }) =>
    results.map((result, index) => [
      seed,
      conditions.methods[index],
      Number(isLost(result)),
      ...valuesOf(result),
      ...(hasHeight ? valuesOf(result.height) : []),
    ]),
  );
  const heights = hasHeight ? figures.map((name) => `height_${name}`) : [];
  return [['seed', 'method', 'lost', ...figures, ...heights], ...rows].map(formatCsvRow).join('');
}

function isLost({ errors, framesWithoutFix }: ErrorTally): boolean {
  const astray = errors.filter((error) => error > LOST.distance).length + framesWithoutFix;
  return astray > LOST.share * (errors.length + framesWithoutFix);
}
