import { parseSubtitles, type Subtitle } from '../../core/card/subtitle-text';
import { LINE_END } from '../../core/card/text';
import { runChild } from '../system/child-process';
import { withFile } from '../system/open-file';
import { FFMPEG_QUIET, type MediaEngine } from './media-engine';
import { inputArguments, type Probe } from './probe';

/** Reads a film's text track, which may take a pass through the whole file. */
export function readOwnSubtitles(
  { input, subtitles }: Probe,
  { tools, known }: MediaEngine,
  signal: AbortSignal,
): Promise<Subtitle[]> {
  const read = async (): Promise<Subtitle[]> => {
    const args = [
      ...FFMPEG_QUIET,
      ...inputArguments(input),
      '-map',
      `0:${subtitles?.index ?? 0}`,
      '-f',
      'srt',
      'pipe:1',
    ];
    const text = await runChild((await tools.ffmpeg()).path, args, { signal, isLasting: true, niceness: 10 });
    return (await parseSubtitles('', text.split(LINE_END))).subtitles;
  };
  return withFile(input.path, (file) => known.about(file, `subtitles ${subtitles?.index ?? 0}`, read));
}
