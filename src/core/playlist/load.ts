import type { CardFiles } from '../card/card-files';
import { LIMITS } from '../limits';
import { problemAt, quote, warning, wholeFile, type Problem } from '../problem';
import { addContent, addNeed } from '../show/contents';
import { refuseCall } from './cursor';
import { parsePlaylist } from './parse';
import { showOfLines, type Playlist, type PlaylistShow } from './playlist';

/** Reads level by level, so that a playlist is loaded if any path to it is shallow enough. */
async function readAll(top: string, files: CardFiles, problems: Problem[]): Promise<Map<string, Playlist>> {
  const playlists = new Map<string, Playlist>();
  const wanted = new Map([[top, { depth: 0, place: wholeFile(top) }]]);
  for (const [file, { depth, place }] of wanted) {
    const texts = await files.lines(file);
    if (!Array.isArray(texts)) {
      problems.push(problemAt(place, texts));
      continue;
    }
    const problemsBefore = problems.length;
    const playlist = await parsePlaylist(file, texts, files, problems);
    playlists.set(file, playlist);
    if (depth > 0 && !playlist.length && problems.length === problemsBefore) {
      const message = `the playlist ${quote(file)} has nothing to play. Add file names to it, or remove this line.`;
      problems.push(problemAt(place, warning('nothing-playable', message)));
    }
    if (depth === LIMITS.playlistDepth) continue;
    for (const { action, place } of playlist) {
      if (action.do === 'call' && !wanted.has(action.file))
        wanted.set(action.file, { depth: depth + 1, place });
    }
  }
  return playlists;
}

const isOfAbsentFile = ({ severity, code }: Problem): boolean =>
  severity === 'error' && (code === 'missing-file' || code === 'outside-card');

/** Loads a playlist and all that it calls. Null if the playlist itself cannot be read. */
export async function loadPlaylist(
  file: string,
  files: CardFiles,
  problems: Problem[],
): Promise<PlaylistShow | null> {
  const problemsBefore = problems.length;
  const called = await readAll(file, files, problems);
  const top = called.get(file);
  if (!top) return null;

  const show = { ...showOfLines(top, called), controls: new Set(called.keys()) };
  const visited = new Set<Playlist>();
  const visit = (playlist: Playlist, callers: Playlist[]): void => {
    visited.add(playlist);
    const running = [...callers, playlist];
    for (const { action, place } of playlist) {
      if (action.do === 'lights') addNeed(show, 'lights', place);
      if (action.do === 'waitForButton') addNeed(show, 'buttons', place);
      else if (action.do === 'videoMode') show.look = { ...show.look, canvas: action.canvas };
      else if (action.do === 'debug') show.debug = true;
      else if (action.do === 'play') addContent(show, action.content, place);
      else if (['lights', 'print', 'screen'].includes(action.do)) show.hasOtherEffects = true;
      else if (action.do === 'call') {
        const target = called.get(action.file);
        const refusal = refuseCall(action.file, target, running);
        if (refusal) problems.push(problemAt(place, refusal));
        else if (target && !visited.has(target)) visit(target, running);
      }
    }
  };
  visit(top, []);
  show.namesMedia = show.uses.size > 0 || problems.slice(problemsBefore).some(isOfAbsentFile);
  return show;
}
