// Browsers and Node both have these, and the language's own library does not declare them.
declare const TextDecoder: new (
  label: string,
  options?: { fatal?: boolean },
) => { decode(bytes: Uint8Array): string };
declare const TextEncoder: new () => { encode(text: string): Uint8Array };

/** `8-bit` is UTF-8 where that is valid, and Windows-1252 elsewhere. */
export type Encoding = '8-bit' | 'utf-16le' | 'utf-16be';

/** What Windows-1252 has from 0x80 to 0x9F. Node 20's own decoder gets these wrong. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function encodeUtf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** Goes by the byte-order mark or, without one, by the zero half of Latin letters in UTF-16. */
export function detectEncoding(head: Uint8Array): Encoding {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  head.forEach((byte, n) => (zeros[n % 2] += byte === 0 ? 1 : 0));
  const quarter = head.length / 4;
  if (zeros[1] > quarter && zeros[0] < quarter / 4) return 'utf-16le';
  if (zeros[0] > quarter && zeros[1] < quarter / 4) return 'utf-16be';
  return '8-bit';
}

/** Decodes text, and drops its byte-order mark. */
export function decodeText(bytes: Uint8Array, encoding: Encoding = '8-bit'): string {
  if (encoding !== '8-bit') return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return decodeWindows1252(bytes.subarray(hasMark ? 3 : 0));
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  const units = new Uint8Array(2 * bytes.length);
  bytes.forEach((byte, n) => {
    const code = byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte;
    units[2 * n] = code & 0xff;
    units[2 * n + 1] = code >> 8;
  });
  return new TextDecoder('utf-16le').decode(units);
}
