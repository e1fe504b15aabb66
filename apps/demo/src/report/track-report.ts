import type { FeatureMap } from '@mint-uwb/geometry';
import type { TrackSummary } from '../commands/track/summary';
import { delayFigure, type TimedLink } from './figures/delay-figure';
import { deviationFigure } from './figures/deviation-figure';
import { cdfFigure, errorOverTimeFigure } from './figures/error-figures';
import { mapFigure, trackFigure } from './figures/plan-figures';
import { timeAxis } from './figures/time-axis';
import { html, type Markup } from './html';
import { figure, grid, page, section, settingRows, table, tiles } from './layout';
import { formatCount, formatDuration, formatLength, formatShare } from './quantities';
import type { RunLog } from './run-log';

export interface TrackReport {
  readonly summary: TrackSummary;
  readonly log: RunLog;
  readonly map: FeatureMap;
  /** Every scored frame's error, in metres. */
  readonly errors: readonly number[];
}

/** The whole of report.html. */
export function renderTrackReport({ summary, log, map, errors }: TrackReport): string {
  const track = log.track.items;
  const time = timeAxis(summary.startTime, summary.startTime + summary.duration);
  const links = log.frames.items.flatMap((frame) =>
    frame.links.map((link): TimedLink => ({ ...link, at: frame.time - time.offset })),
  );
  const heard = new Set(links.map((link) => link.anchor));
  const delays = [...heard].map((id) =>
    delayFigure(
      id,
      links.filter((link) => link.anchor === id),
      time,
    ),
  );
  const { method, map: mapMode, smooth } = summary.settings;
  const thinned = log.frames.items.length < summary.frames;

  return page(
    summary.scene,
    `${method} tracker, map mode ${mapMode}${smooth ? ', smoothed' : ''}`,
    summary.program,
    [
      headline(summary),
      summary.warnings.length > 0 &&
        section(
          'Warnings',
          html`<ul class="card warnings">
            ${summary.warnings.map((warning) => html`<li>${warning}</li>`)}
          </ul>`,
        ),
      section('Track and map', grid(trackFigure(track, map), mapFigure(map))),
      section(
        'Accuracy',
        grid(
          errorOverTimeFigure(track, time),
          errors.length > 0 && cdfFigure('Error CDF', [{ errors, group: 0 }]),
        ),
      ),
      links.length > 0 &&
        section(
          'Paths',
          thinned &&
            html`<p class="note">Drawn from ${log.frames.items.length} evenly spaced frames.</p>`,
          grid(delays),
          deviationFigure(links, time),
        ),
      section(
        'Settings',
        grid(
          figure('Tracker', table([['Setting', 'Value'], ...settingRows(summary.settings)])),
          figure('Input', table([['Setting', 'Value'], ...inputRows(summary.input)])),
        ),
      ),
    ],
  );
}

function headline({ frames, duration, status, timing, errors, map }: TrackSummary): Markup {
  const entries: [string, string][] = [
    [formatCount(frames, 'frame'), formatDuration(duration)],
    ['Tracking', formatShare(status.tracking / frames)],
  ];
  if (errors) {
    entries.push(
      ['Median error', formatLength(errors.median)],
      ['90 % within', formatLength(errors.p90)],
      ['In 95 % ellipse', formatShare(errors.inside95)],
    );
  }
  if (map.discoveredVirtualAnchors > 0)
    entries.push(['VAs discovered', String(map.discoveredVirtualAnchors)]);
  entries.push(['Time a frame', formatDuration(timing.meanStep)]);
  return tiles(entries);
}

function inputRows({ start, pulse, ...counts }: TrackSummary['input']): string[][] {
  const scaled = (value: number, unit: number): number => Number((value / unit).toPrecision(4));
  return settingRows({
    ...counts,
    start: start ? `(${start.map((value) => value.toFixed(2)).join(', ')}) m` : 'not given',
    pulse:
      pulse && `${scaled(pulse.duration, 1e-9)} ns at ${scaled(pulse.centerFrequency, 1e9)} GHz`,
    'effective bandwidth': pulse && `${scaled(pulse.effectiveBandwidth, 1e6)} MHz`,
  });
}
