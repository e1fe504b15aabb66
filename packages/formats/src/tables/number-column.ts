const PAGE_BITS = 14;
const PAGE = 2 ** PAGE_BITS;

/** A list of numbers that grows by pages, so that a long table never needs twice its memory. */
export class NumberColumn {
  length = 0;
  private readonly pages: Float64Array[] = [];

  push(value: number): void {
    if (this.length % PAGE === 0) this.pages.push(new Float64Array(PAGE));
    this.pages[this.length >> PAGE_BITS][this.length % PAGE] = value;
    this.length++;
  }

  at(index: number): number {
    return this.pages[index >> PAGE_BITS][index % PAGE];
  }

  /** Gives the index of the value of each rank, in rising order. Equal values keep their order. */
  ranking(): (rank: number) => number {
    let isSorted = true;
    for (let n = 1; isSorted && n < this.length; n++) isSorted = this.at(n - 1) <= this.at(n);
    if (isSorted) return (rank) => rank;
    const order = new Uint32Array(this.length).map((_, n) => n);
    order.sort((a, b) => this.at(a) - this.at(b) || a - b);
    return (rank) => order[rank];
  }
}
