import { button } from './controls';
import { element } from './dom';

/** A file that the user gave. It is read in the browser, and goes nowhere else. */
export interface GivenFile {
  /** With the folders that were dropped around it, parted by slashes. */
  readonly path: string;
  readonly file: File;
}

/** Touchstone sweeps come a file a position, so a recording may have thousands. */
const MOST_FILES = 20_000;

export function openButton(label: string, onFiles: (files: GivenFile[]) => void): HTMLElement {
  const input = element('input', { type: 'file', multiple: true, hidden: true });
  input.onchange = () => {
    const files = [...(input.files ?? [])].map((file) => ({ path: file.name, file }));
    // Otherwise a file that was mended could not be chosen again.
    input.value = '';
    if (files.length > 0) onFiles(files);
  };
  const opener = button(label, () => input.click());
  return element('span', { className: 'opener' }, opener, input);
}

/** Takes files and folders that are dropped anywhere on the page. */
export function acceptDrops(onDrop: (files: Promise<GivenFile[]>) => void): void {
  const mark = (isOver: boolean): boolean => document.body.classList.toggle('dropping', isOver);
  addEventListener('dragover', (event) => {
    if (mark(event.dataTransfer?.types.includes('Files') ?? false)) event.preventDefault();
  });
  addEventListener('dragleave', (event) => mark(event.relatedTarget !== null));
  addEventListener('drop', (event) => {
    mark(false);
    const items = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === 'file');
    if (items.length === 0) return;
    event.preventDefault();
    onDrop(gather(items));
  });
}

async function gather(items: readonly DataTransferItem[]): Promise<GivenFile[]> {
  const files: GivenFile[] = [];
  const entries: FileSystemEntry[] = [];
  // The items are gone after the first `await`.
  for (const item of items) {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) entries.push(entry);
    else if (file) files.push({ path: file.name, file });
  }
  for (const entry of entries) {
    if (entries.length > MOST_FILES) {
      throw new Error(`The folder has more than ${MOST_FILES} files. Drop only the scene's own.`);
    }
    if (entry.isDirectory) {
      entries.push(...(await listFolder(entry as FileSystemDirectoryEntry)));
    } else {
      const file = await new Promise<File>((...ends) =>
        (entry as FileSystemFileEntry).file(...ends),
      );
      files.push({ path: entry.fullPath.slice(1), file });
    }
  }
  return files;
}

async function listFolder(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  while (entries.length <= MOST_FILES) {
    const batch = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (batch.length === 0) break;
    entries.push(...batch);
  }
  return entries;
}

export function download(name: string, text: string, type = 'application/json'): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href));
}
