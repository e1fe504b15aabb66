import { decodeText } from '../text/encoding';

// Browsers and Node both have this, and the language's own library does not declare it.
declare const TextDecoder: new (label: string) => {
  readonly encoding: string;
  decode(bytes: Uint8Array): string;
};

/**
 * Text that is not UTF-8 is read as Windows-1252, and a drawing says only inside which code page it
 * has. This gives a function that respells a name so read. An unknown `label` changes nothing.
 */
export function respellerFor(label: string | undefined): (name: string) => string {
  const decoder = decoderFor(label);
  if (!decoder || /^(utf-|windows-1252)/.test(decoder.encoding)) return (name) => name;
  const byteOf = new Map(
    Array.from({ length: 256 }, (_, byte) => [decodeText(Uint8Array.of(byte)), byte]),
  );
  return (name) => {
    const bytes = [...name].map((letter) => byteOf.get(letter) ?? -1);
    return bytes.includes(-1) ? name : decoder.decode(Uint8Array.from(bytes));
  };
}

function decoderFor(label: string | undefined): InstanceType<typeof TextDecoder> | undefined {
  try {
    return label === undefined ? undefined : new TextDecoder(label);
  } catch {
    return undefined;
  }
}
