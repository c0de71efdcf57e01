import type { Subtitle } from '../../core/card/subtitle-text';
import type { VideoItem } from '../../core/stage/messages';
import { mediaUrl } from '../page/link';

const REMEMBERED = 16;
const fetched = new Map<string, Subtitle[]>();

/** Those of a file beside it, or else its own. These are read out of the whole film, so it does not wait for them. */
export function subtitlesOf({ subtitles, media }: VideoItem): Subtitle[] {
  const { id, hasSubtitles } = media;
  if (subtitles.length || !hasSubtitles) return subtitles;
  if (!fetched.has(id)) {
    if (fetched.size >= REMEMBERED) fetched.clear();
    fetched.set(id, []);
    // The player tells of a track that cannot be read.
    fetch(`${mediaUrl(id)}?subtitles`)
      .then(async (response) => fetched.set(id, (await response.json()) as Subtitle[]))
      .catch(() => undefined);
  }
  return fetched.get(id) ?? [];
}
