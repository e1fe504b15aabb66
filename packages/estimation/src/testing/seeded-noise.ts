/** Standard normal numbers that repeat for a seed (Park-Miller and Box-Muller). */
export function seededNoise(seed: number): () => number {
  let state = seed * 7919;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}
