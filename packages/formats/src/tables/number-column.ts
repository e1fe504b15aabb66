const PAGE_BITS = 14;
const PAGE = 2 ** PAGE_BITS;

/** A list of numbers that grows by pages, so that a long table never needs twice its memory. */
export class NumberColumn {
  length = 0;
  private readonly pages: (Float64Array | undefined)[] = [];

  /** A page that has only the `usual` value takes no memory. */
  constructor(private readonly usual = 0) {}

  push(value: number): void {
    this.set(this.length++, value);
  }

  set(index: number, value: number): void {
    let page = this.pages[index >> PAGE_BITS];
    if (!page) {
      if (Object.is(value, this.usual)) return;
      page = this.pages[index >> PAGE_BITS] = new Float64Array(PAGE).fill(this.usual);
    }
    page[index % PAGE] = value;
  }

  at(index: number): number {
    const page = this.pages[index >> PAGE_BITS];
    return page ? page[index % PAGE] : this.usual;
  }
}

/** Gives the index of the item of each rank, in rising order. Equal items keep their order. */
export function ranking(
  count: number,
  compare: (a: number, b: number) => number,
): (rank: number) => number {
  let isSorted = true;
  for (let n = 1; isSorted && n < count; n++) isSorted = compare(n - 1, n) <= 0;
  if (isSorted) return (rank) => rank;
  const order = new Uint32Array(count).map((_, n) => n);
  order.sort((a, b) => compare(a, b) || a - b);
  return (rank) => order[rank];
}
