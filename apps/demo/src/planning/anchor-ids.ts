import type { Anchor } from '@mint-uwb/geometry';

/** The first `count` names of A1, A2 and so on that none of `anchors` has. */
export function freeAnchorIds(anchors: readonly Anchor[], count: number): string[] {
  return Array.from({ length: anchors.length + count }, (_, i) => `A${i + 1}`)
    .filter((id) => !anchors.some((anchor) => anchor.id === id))
    .slice(0, count);
}
