import type { TrackerSetup } from '@mint-uwb/slam';
import type { Method } from './methods';

/** Whether fixes will have a height. A table's columns have to be known before its first fix. */
export function estimatesHeight(
  { anchors, agentHeight }: Pick<TrackerSetup, 'anchors' | 'agentHeight'>,
  method: Method,
): boolean {
  const hasHeights = anchors.some(({ height }) => height !== undefined);
  return method === 'robust' && agentHeight === undefined && hasHeights;
}
