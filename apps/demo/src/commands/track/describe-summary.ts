import { join } from 'node:path';
import { formatTable } from '../../cli/terminal';
import { formatCount, formatDuration, formatLength, formatShare } from '../../report/quantities';
import type { TrackSummary } from './summary';

/** The few lines that a person reads after a run. */
export function describeSummary(summary: TrackSummary, folder: string): string {
  const { frames, duration, settings, status, errors, map, timing, files } = summary;
  const statuses = Object.entries(status).filter(([, count]) => count > 0);
  const features = [
    `${formatCount(map.walls, 'wall')} (${map.discoveredWalls} discovered)`,
    `${formatCount(map.virtualAnchors, 'virtual anchor')} (${map.discoveredVirtualAnchors} discovered)`,
    ...(map.discoveredAnchors > 0
      ? [`${formatCount(map.discoveredAnchors, 'anchor')} discovered`]
      : []),
  ];
  const accuracy = errors && [
    `median ${formatLength(errors.median)}`,
    `90 % within ${formatLength(errors.p90)}`,
    `RMS ${formatLength(errors.rmse)}; ${formatShare(errors.inside95)} inside the 95 % ellipse`,
  ];
  return formatTable([
    [
      'Frames',
      `${frames} over ${formatDuration(duration)}: ${statuses.map(([name, count]) => `${count} ${name}`).join(', ')}`,
    ],
    [
      'Method',
      `${settings.method}, map ${settings.map}${settings.smooth ? ', smoothed' : ''}; ${formatDuration(timing.meanStep)} a frame`,
    ],
    ...(accuracy ? [['Error', accuracy.join(', ')]] : []),
    ['Map', features.join(', ')],
    ['Wrote', `${files.join(', ')} in ${folder}`],
    ['Open', join(folder, 'report.html')],
  ]);
}
