/** What drawings add to `LIMITS`. A furnished office floor is a 3 MB file of some 50,000 shapes. */
export const PLAN_LIMITS = {
  fileBytes: 64 * 2 ** 20,
  /** On all layers, once blocks and clones are expanded. */
  shapes: 500_000,
  /** On the chosen layers, before curves are thinned and pieces merged. */
  points: 1_000_000,
  /** Of lines against the edges of clips, and of elements against style rules. */
  comparisons: 50_000_000,
} as const;
