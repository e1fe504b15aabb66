type Base = 10 | 16;

/** How the ids and the names write a number that has only decimal digits. The likeliest first. */
const CONVENTIONS: readonly (readonly [ids: Base, names: Base])[] = [
  [10, 10],
  [16, 16],
  [16, 10],
  [10, 16],
];

/** A shorter name, such as `A1` or `12`, is a label unless `0x` says that it is hexadecimal. */
const SHORTEST_BARE_HEX = 3;
/** An extended address of IEEE 802.15.4 has 16 digits in hex, and 20 in decimal. */
const NUMBER = /^(0x)?([\da-f]{1,20})$/;

/**
 * For each of a file's names, the index of the id that it stands for, or -1. Letter case and
 * leading zeros do not count, and an address may be written in hex on one side and in decimal on
 * the other. One convention holds for the whole file: the one that matches the most names.
 */
export function matchIds(names: readonly string[], ids: readonly string[]): number[] {
  const [plainNames, plainIds] = [names, ids].map((all) => all.map(plain));
  const byText = names.map((name, n) =>
    ids.includes(name) ? ids.indexOf(name) : soleIndex(plainIds, (id) => id === plainNames[n]),
  );
  if (!byText.includes(-1)) return byText;
  const attempts = CONVENTIONS.map(([idBase, nameBase]) => {
    const addresses = plainIds.map((id) => readAddress(id, idBase));
    return byText.map((index, n) => {
      const address = index < 0 && readAddress(plainNames[n], nameBase);
      return address ? soleIndex(addresses, (other) => isSameAddress(address, other)) : index;
    });
  });
  const matched = (indices: number[]): number => new Set([-1, ...indices]).size;
  return attempts.reduce((best, attempt) => (matched(attempt) > matched(best) ? attempt : best));
}

/** The id that a text is, where separators do not count: `n_1` is `n1`. */
export function idOf(text: string, ids: readonly string[]): string | undefined {
  const tight = (name: string): string => name.replace(/(?<=[a-z])[_-]+(?=[\da-z])/gi, '');
  return ids[matchIds([text], ids)[0]] ?? ids[matchIds([tight(text)], ids.map(tight))[0]];
}

/** Spreadsheets turn 007 into 7 and 1234 into 1 234; pandas turns 7 into 7.0. An apostrophe keeps =A as text. */
function plain(id: string): string {
  return id
    .normalize()
    .toLowerCase()
    .replace(/^'(?=[=+\-@])/, '')
    .replace(/^\d{1,3}([\s'’]\d{3})+$/, (grouped) => grouped.replace(/\D/g, ''))
    .replace(/^0*(\d+)([.,]0*)?$/, '$1')
    .replace(/^[\da-f]{2}([:-][\da-f]{2})+$/, (octets) => `0x${octets.replace(/[:-]/g, '')}`);
}

interface Address {
  readonly value: bigint;
  /** It has `0x`. */
  readonly isMarked: boolean;
  /** It is read as hex, though it is short and has no `0x`. */
  readonly isDoubtful: boolean;
}

function readAddress(text: string, base: Base): Address | undefined {
  const [, mark, digits] = NUMBER.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const isMarked = mark !== undefined;
  const isHex = isMarked || base === 16 || /[a-f]/.test(digits);
  return {
    value: BigInt(isHex ? `0x${digits}` : digits),
    isMarked,
    isDoubtful: isHex && !isMarked && digits.length < SHORTEST_BARE_HEX,
  };
}

function isSameAddress(a: Address, b: Address | undefined): boolean {
  if (a.value !== b?.value) return false;
  return a.isMarked || b.isMarked || !(a.isDoubtful || b.isDoubtful);
}

function soleIndex<Item>(items: readonly Item[], fits: (item: Item) => boolean): number {
  const index = items.findIndex(fits);
  return index === items.findLastIndex(fits) ? index : -1;
}

/** Orders names as people count: `T2` before `T10`. */
export function compareNames(a: string, b: string): number {
  const [first, second] = [a, b].map((name) =>
    name.replace(/\d+/g, (digits) => digits.padStart(20, '0')),
  );
  return first === second ? (a < b ? -1 : Number(a > b)) : first < second ? -1 : 1;
}
