const [LF, CR] = [0x0a, 0x0d];

/** Gives the lines that each piece completes. One that is too long is not kept, and comes as nothing. */
export interface LineSplitter {
  push(bytes: Uint8Array): (string | undefined)[];
  end(): (string | undefined)[];
}

/** Cuts a stream in UTF-8, UTF-16 or Windows-1252 into lines of at most `limit` bytes. */
export function createLineSplitter(limit: number): LineSplitter {
  const toEightBits = createTranscoder();
  let pieces: Uint8Array[] = [];
  let length = 0;
  let isAfterCr = false;

  function extend(piece: Uint8Array): void {
    length += piece.length;
    if (length > limit) pieces = [];
    else if (piece.length > 0) pieces.push(Uint8Array.from(piece));
  }

  function finish(): string | undefined {
    const line = length > limit ? undefined : decodeLine(join(pieces));
    [pieces, length] = [[], 0];
    return line;
  }

  function split(bytes: Uint8Array): (string | undefined)[] {
    const lines: (string | undefined)[] = [];
    let start = 0;
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] === CR || bytes[at] === LF) {
        extend(bytes.subarray(start, at));
        start = at + 1;
        // The LF of a CR LF ends no second line.
        if (length > 0 || !isAfterCr) lines.push(finish());
      }
      isAfterCr = bytes[at] === CR;
    }
    extend(bytes.subarray(start));
    return lines;
  }

  return {
    push: (bytes) => split(toEightBits(bytes)),
    end: () => (length > 0 ? [finish()] : []),
  };
}

/** UTF-16, which PowerShell writes, shows by its mark or by the zero half of the opening brace. */
function createTranscoder(): (bytes: Uint8Array) => Uint8Array {
  let head: Uint8Array | undefined = new Uint8Array(0);
  let utf16: TextDecoder | undefined;
  return (bytes) => {
    if (head) {
      bytes = head = join([head, bytes]);
      if (head.length < 4 && !head.includes(LF)) return new Uint8Array(0);
      const start = String.fromCharCode(...head.subarray(0, 4));
      if (/^(\xff\xfe|\{\0.\0)/s.test(start)) utf16 = new TextDecoder('utf-16le');
      if (/^(\xfe\xff|\0\{\0)/.test(start)) utf16 = new TextDecoder('utf-16be');
      head = undefined;
    }
    return utf16 ? new TextEncoder().encode(utf16.decode(bytes, { stream: true })) : bytes;
  };
}

const UTF_8 = new TextDecoder('utf-8', { fatal: true });

function decodeLine(bytes: Uint8Array): string {
  try {
    return UTF_8.decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function join(pieces: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (joined.set(piece, at), at + piece.length), 0);
  return joined;
}
