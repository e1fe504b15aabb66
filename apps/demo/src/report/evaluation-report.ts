import { comparisonRows, heightRows, LOST, type Comparison } from '../commands/evaluate/comparison';
import type { SeedRun } from '../commands/evaluate/run-seed';
import { cdfFigure, type ErrorSeries } from './figures/error-figures';
import type { Markup } from './html';
import { figure, grid, page, section, settingRows, table } from './layout';
import { formatCount, formatLength, formatShare } from './quantities';

/** More curves than this hide one another. */
const MOST_RUNS_DRAWN = 50;

/** The report.html of an evaluation. */
export function renderEvaluationReport(comparison: Comparison, runs: readonly SeedRun[]): string {
  const { conditions, seeds, results } = comparison;
  const hasErrors = ({ errors }: ErrorSeries): boolean => errors.length > 0;
  const pooled = results.map(({ method }, group): ErrorSeries => ({
    label: method,
    group,
    errors: runs.flatMap((run) => run.results[group].errors),
  }));
  const drawn = runs.slice(0, MOST_RUNS_DRAWN);
  const eachMethod = pooled.filter(hasErrors).map((all) => {
    const { method, lostSeeds } = results[all.group];
    const single = drawn.map((run, i): ErrorSeries => ({
      label:
        i > 0
          ? undefined
          : drawn.length < runs.length
            ? `Each of the first ${drawn.length} runs`
            : 'Each run',
      group: all.group,
      errors: run.results[all.group].errors,
      faint: true,
    }));
    const note =
      lostSeeds.length > 0 ? `Seeds of lost runs: ${lostSeeds.join(', ')}.` : 'No run was lost.';
    return cdfFigure(method, [...single.filter(hasErrors), { ...all, label: 'All runs' }], {
      note,
      scaledTo: pooled.filter(hasErrors),
    });
  });
  const definitions =
    `Errors are over all frames with a position. A run is lost if more than ${formatShare(LOST.share)} of its frames are over ` +
    `${formatLength(LOST.distance)} off or have none. "In ellipse" is the share of frames whose truth is in the 95 % ellipse.`;

  const subtitle = `${formatCount(seeds.length, 'simulated run')}, seeds ${seeds[0]} to ${seeds[seeds.length - 1]}`;
  return page(conditions.room, subtitle, conditions.program, [
    section(
      'Comparison',
      figure('Errors', table(comparisonRows(comparison)), definitions),
      grid(cdfFigure('Error CDF', pooled.filter(hasErrors))),
    ),
    ...heightSection(comparison, runs),
    section('Run by run', grid(eachMethod)),
    section(
      'Settings',
      figure(
        'Simulation',
        table([['Setting', 'Value, in SI units or dB'], ...settingRows(conditions.scenario)]),
      ),
    ),
  ]);
}

function heightSection(comparison: Comparison, runs: readonly SeedRun[]): Markup[] {
  const rows = heightRows(comparison);
  if (!rows) return [];
  const series = comparison.results.map(({ method }, group): ErrorSeries => ({
    label: method,
    group,
    errors: runs.flatMap((run) => run.results[group].height?.errors ?? []),
  }));
  const definition =
    '"In interval" is the share of frames whose true height is in the 95 % interval.';
  return [
    section(
      'Height',
      figure('Errors of the height', table(rows), definition),
      grid(
        cdfFigure(
          'Height error CDF',
          series.filter(({ errors }) => errors.length > 0),
        ),
      ),
    ),
  ];
}
