import type { Anchor } from '@mint-uwb/geometry';

/** In metres: an antenna held in the hand. It is the true height where a scene leaves that unknown. */
export const USUAL_AGENT_HEIGHT = 1.3;

/** Whether a tracker would estimate the height in such a scene. */
export function leavesHeightUnknown(anchors: readonly Anchor[], agentHeight?: number): boolean {
  const placed = anchors.filter(({ position }) => position);
  return (
    agentHeight === undefined &&
    placed.length > 0 &&
    placed.every(({ height }) => height !== undefined)
  );
}
