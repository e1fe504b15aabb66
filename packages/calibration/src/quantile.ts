/** The value below which this share of the values lies. It sorts them in place. */
export function quantile(values: Float64Array, share: number): number {
  return values.sort()[Math.round(share * (values.length - 1))];
}
