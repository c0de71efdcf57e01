import type { CardFiles } from '../card/card-files';
import { extensionOf } from '../card/names';
import { LIMITS } from '../limits';
import { causeOf, quote, warning, type Finding } from '../problem';

/** The strings of a ticker's file, or why there are none. */
export async function readStrings(file: string, files: CardFiles): Promise<string[] | Finding> {
  if (extensionOf(file) === 'txt') {
    const lines = await files.lines(file);
    if (!Array.isArray(lines)) return lines;
    return lines
      .filter(Boolean)
      .slice(0, LIMITS.strings)
      .map((line) => line.slice(0, LIMITS.stringLength));
  }
  const bytes = await files.bytes(file, LIMITS.feedBytes, 'a feed');
  if (!(bytes instanceof Uint8Array)) return bytes;
  try {
    return (await import('./feed')).readFeed(bytes);
  } catch (thrown) {
    return warning('bad-feed', `${quote(file)} cannot be shown: ${causeOf(thrown)}. Export it again.`);
  }
}
