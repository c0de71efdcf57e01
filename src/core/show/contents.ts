import type { CardFiles } from '../card/card-files';
import { kindByName } from '../card/names';
import type { CardMedia } from '../media';
import { isPage } from '../media-kinds';
import type { Place, Problem } from '../problem';
import { wordsOf, type Drawing } from './drawings';
import { isOwnMachine } from './port-setup';
import type { Content } from './program';

/** `lan`: messages or feeds that may be meant for other machines. `writing`: a card that a script can change. */
export type Need = 'buttons' | 'lights' | 'serial' | 'lan' | 'writing';

/** What can be known of any show without running it. */
export interface Contents {
  /** Each media file with the place that first names it, in order of need. */
  uses: Map<string, Place>;
  /** Those of them that are no show by themselves: rollover pictures, the cursor, and music behind pictures. */
  overlays: Set<string>;
  /** Whether it names a media file, be that there or not. */
  namesMedia: boolean;
  /** The playlists, tables and schedule that it was loaded from. */
  controls: Set<string>;
  /** The files that it writes. */
  exports: Set<string>;
  /** The hardware that it uses, each with the place that first does. */
  needs: Map<Need, Place>;
  /** It has text or a clock to show in place of pictures. */
  showsText: boolean;
  /** The fonts and tickers' files that it reads. */
  extras: Set<string>;
  /** Where its pages may go, beside their own origins. */
  pageOrigins: Set<string>;
  /** A show may do nothing but switch lights, count, send, print or colour the screen. */
  hasOtherEffects: boolean;
}

/** What a loader reads from, and tells its problems to. */
export interface Loading {
  files: CardFiles;
  media: CardMedia;
  /** What loading found. Media is inspected later, so the first picture waits for no other file. */
  problems: Problem[];
}

export function noContents(): Contents {
  return {
    uses: new Map(),
    overlays: new Set(),
    namesMedia: false,
    controls: new Set(),
    exports: new Set(),
    needs: new Map(),
    showsText: false,
    extras: new Set(),
    pageOrigins: new Set(),
    hasOtherEffects: false,
  };
}

export function addContent(contents: Contents, content: Content, place: Place): void {
  if ('registrySection' in content) contents.showsText = true;
  else if ('file' in content && !contents.uses.has(content.file)) contents.uses.set(content.file, place);
}

export function addOverlay(contents: Contents, file: string, place: Place): void {
  if (!contents.uses.has(file)) contents.overlays.add(file);
  addContent(contents, { file }, place);
}

export function addNeed({ needs }: Contents, need: Need, place: Place): void {
  if (!needs.has(need)) needs.set(need, place);
}

export function addDrawing(contents: Contents, drawing: Drawing, place: Place): void {
  const style = 'style' in drawing ? drawing.style : undefined;
  const [picture, words] = ['file' in drawing ? drawing.file : style?.backdrop?.file, wordsOf(drawing)];
  if (picture) addOverlay(contents, picture, place);
  if (style?.font) contents.extras.add(style.font);
  if (words && 'file' in words) contents.extras.add(words.file);
  if (words && 'feed' in words && !isOwnMachine(words.feed.replace(/^\w+:\/\/([^/]*@)?|[:/?].*/g, '')))
    addNeed(contents, 'lan', place);
}

/** A page may listen for buttons at any time. */
export function addNeedsOfPages(contents: Contents): void {
  for (const [file, place] of contents.uses)
    if (isPage({ kind: kindByName(file) })) addNeed(contents, 'buttons', place);
}

export function addContents(whole: Contents, part: Contents): void {
  for (const [file, place] of part.uses) {
    if (part.overlays.has(file)) addOverlay(whole, file, place);
    else {
      whole.overlays.delete(file);
      addContent(whole, { file }, place);
    }
  }
  for (const set of ['controls', 'exports', 'extras', 'pageOrigins'] as const)
    for (const one of part[set]) whole[set].add(one);
  for (const [need, place] of part.needs) addNeed(whole, need, place);
  whole.namesMedia ||= part.namesMedia;
  whole.showsText ||= part.showsText;
  whole.hasOtherEffects ||= part.hasOtherEffects;
}
