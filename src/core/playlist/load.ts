import { LIMITS } from '../limits';
import { problemAt, quote, warning, wholeFile, type Place, type Problem } from '../problem';
import {
  addContent,
  addDrawing,
  addNeed,
  addNeedsOfPages,
  addOverlay,
  type Contents,
  type Loading,
} from '../show/contents';
import type { Drawing } from '../show/drawings';
import { isOwnMachine, leavesMachine } from '../show/port-setup';
import { bareLines, topFiles } from './bare-folder';
import { refuseCall } from './cursor';
import { parsePlaylist } from './parse';
import { showOfLines, type Action, type Playlist, type PlaylistShow } from './playlist';
import { splitZones } from './zones';

/** Reads level by level, so that a playlist is loaded if any path to it is shallow enough. */
async function readAll(top: string, loading: Loading): Promise<Map<string, Playlist>> {
  const { files, problems } = loading;
  const playlists = new Map<string, Playlist>();
  const wanted = new Map([[top, { depth: 0, place: wholeFile(top) }]]);
  for (const [file, { depth, place }] of wanted) {
    const texts = await files.lines(file);
    if (!Array.isArray(texts)) {
      problems.push(problemAt(place, texts));
      continue;
    }
    const problemsBefore = problems.length;
    const playlist = await parsePlaylist(file, texts, loading, depth === 0);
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
  severity === 'error' && ['missing-file', 'outside-card', 'bad-time'].includes(code);

const SETTINGS: Action['do'][] = [
  'look',
  'shuffle',
  'music',
  'videoMode',
  'draw',
  'allow',
  'refresh',
  'nothing',
];

/** A background colour may be among them, but alone it is all that the playlist is meant to show. */
function isOnlySettings(playlist: Playlist): boolean {
  const others = playlist.filter(
    ({ action }) => !(action.do === 'screen' && action.change.background) && action.do !== 'debug',
  );
  return others.length > 0 && others.every(({ action }) => SETTINGS.includes(action.do));
}

/** Makes a show of lines, and notes all that they use. */
export function showOfPlaylist(
  lines: Playlist,
  problems: Problem[],
  called = new Map<string, Playlist>(),
): PlaylistShow {
  const { top, zones } = splitZones(lines, problems);
  const show = { ...showOfLines(top, called), zones, controls: new Set(called.keys()) };
  const [visited, setup, senders] = [new Set<Playlist>(), show.portSetup, new Map<string, Place>()];
  const drawings: [Drawing, Place][] = [];
  const music: [string, Place][] = [];
  const visit = (playlist: Playlist, callers: Playlist[]): void => {
    visited.add(playlist);
    const running = [...callers, playlist];
    for (const { action, place } of playlist) {
      if (action.do === 'lights') addNeed(show, 'lights', place);
      const message = action.do === 'send' ? action.message : undefined;
      if (message && !senders.has(message.via)) senders.set(message.via, place);
      if (message?.via === 'tcp' && !isOwnMachine(message.host)) addNeed(show, 'lan', place);
      if (action.do === 'draw' && action.drawing) drawings.push([action.drawing, place]);
      if (action.do === 'allow') for (const origin of action.origins) show.pageOrigins.add(origin);
      if (action.do === 'waitForButton') addNeed(show, 'buttons', place);
      else if (action.do === 'videoMode') show.look = { ...show.look, canvas: action.canvas };
      else if (action.do === 'debug') show.debug = true;
      else if (action.do === 'ports') action.change(setup);
      else if (action.do === 'play') addContent(show, action.content, place);
      else if (action.do === 'music')
        music.push(...action.files.map((file): [string, Place] => [file, place]));
      else if (['lights', 'print', 'screen', 'send'].includes(action.do)) show.hasOtherEffects = true;
      else if (action.do === 'call') {
        const target = called.get(action.file);
        const refusal = refuseCall(action.file, target, running);
        if (refusal) problems.push(problemAt(place, refusal));
        else if (target && !visited.has(target)) visit(target, running);
      }
    }
  };
  for (const part of [show, ...zones]) visit(part.top, []);
  addNeedsOfPages(show);
  // Music alone makes a card playable only if it names no pictures.
  const add = show.uses.size
    ? addOverlay
    : (to: Contents, file: string, place: Place) => addContent(to, { file }, place);
  for (const [file, place] of music) add(show, file, place);
  const [serial, udp] = [senders.get('serial'), senders.get('udp')];
  if (serial) addNeed(show, 'serial', serial);
  if (udp && leavesMachine(setup)) addNeed(show, 'lan', udp);
  show.ports = {
    serial: serial ? setup.serial : null,
    udp: udp ? { ...setup.udp, receiverPort: null } : null,
  };
  show.namesMedia = show.uses.size > 0;
  show.showsText ||= drawings.some(([drawing]) => 'area' in drawing || !show.namesMedia);
  for (const [drawing, place] of drawings) addDrawing(show, drawing, place);
  return show;
}

/**
 * Loads a playlist and all that it calls. Null if the playlist itself cannot be read. One of nothing but settings
 * plays the card's media with them, but for those that are `setAside`.
 */
export async function loadPlaylist(
  file: string,
  loading: Loading,
  setAside: string[] = [],
): Promise<PlaylistShow | null> {
  const { problems } = loading;
  const problemsBefore = problems.length;
  const called = await readAll(file, loading);
  let top = called.get(file);
  if (!top) return null;
  const lacksFiles = problems.slice(problemsBefore).some(isOfAbsentFile);
  if (!lacksFiles && isOnlySettings(top)) {
    const music = top.flatMap(({ action }) => (action.do === 'music' ? [action.files] : []));
    const logos = top.flatMap(({ action }) =>
      action.do === 'draw' && action.drawing?.kind === 'logo' ? action.drawing.file : [],
    );
    const others = new Set([...setAside, ...music.flat(), ...logos]);
    const media = (await topFiles(loading)).media.filter((one) => !others.has(one));
    const lines = await bareLines(media, loading, music.length > 0);
    called.set(file, (top = [...top, ...lines]));
  }
  const show = showOfPlaylist(top, problems, called);
  show.namesMedia ||= lacksFiles;
  // A clock over pictures that are all missing is no show.
  if (lacksFiles && top === show.top && !top.some(({ action }) => action.do === 'play'))
    show.showsText = false;
  return show;
}
