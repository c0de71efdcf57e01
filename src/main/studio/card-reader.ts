import type { Volume } from '../../core/card/card-files';
import { isTableName, kindByName } from '../../core/card/names';
import { decodeUntrimmedLines } from '../../core/card/text';
import type { Card } from '../../core/load/card';
import { loadCard } from '../../core/load/load-card';
import type { CardMedia } from '../../core/media';
import type { ScriptLoading } from '../../core/script/load';
import type { ControlSource } from '../../core/studio/editable';
import { isWorkbook, readRows } from '../../core/table/sheet';
import { sha256 } from '../store/file-tree';

async function sourceOf(file: string, bytes: Uint8Array): Promise<ControlSource> {
  const stamp = sha256(bytes);
  if (!isTableName(file)) return { file, stamp, lines: decodeUntrimmedLines(bytes) ?? [] };
  const rows = (await readRows(file, bytes, []).catch(() => [])).map(({ line, cells }) => ({
    line,
    cells: [...cells],
  }));
  return { file, stamp, rows, isWorkbook: isWorkbook(bytes) };
}

/** Loads a card, with the very bytes that it was loaded from: the disk may have moved on a moment later. */
export async function readCard(
  disk: Volume,
  media: CardMedia,
  scripts: ScriptLoading,
): Promise<{ card: Card; sources: ControlSource[] }> {
  let read: Map<string, Uint8Array> | undefined = new Map();
  const volume: Volume = {
    list: (folder) => disk.list(folder),
    size: (file) => disk.size(file),
    async read(file, range) {
      const bytes = await disk.read(file, range);
      if (!range && !kindByName(file)) read?.set(file, bytes);
      return bytes;
    },
  };
  const card = await loadCard(volume, media, scripts);
  const files = [...read];
  read = undefined;
  return { card, sources: await Promise.all(files.map(([file, bytes]) => sourceOf(file, bytes))) };
}
