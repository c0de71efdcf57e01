interface Traits {
  /** The endings of file names that promise this kind. */
  extensions: string;
  /** What messages call a file of this kind, and what they call its content. */
  noun: string;
  content: string;
  /** What the shell says when it starts one. */
  verb: string;
  /** It has a length and ends by itself, so it can loop, be paused and be joined to the next. */
  isClip: boolean;
  /** It leaves the screen as it is, so it may play in a parallel table. */
  isSoundOnly: boolean;
  /** The table event that its end fires. */
  endEvent: string | null;
  /** The class of the events that a script's player of this kind sends. */
  scriptEvent: string | null;
  /** The kinds of file that such a player takes. */
  playerTakes: readonly string[];
}

/** Every kind of media. Code asks for a trait, and names a kind only to reach data that this kind alone has. */
export const MEDIA_KINDS = {
  video: {
    extensions:
      'mpg vob ts mp4 mov wmv mpeg mkv webm m4v avi m2ts m2v m3u8 mts m2t mod tod mxf 3gp flv ogv dv',
    noun: 'a video',
    content: 'a video',
    verb: 'Playing',
    isClip: true,
    isSoundOnly: false,
    endEvent: 'videoend',
    scriptEvent: 'roVideoEvent',
    playerTakes: ['video', 'audio'],
  },
  still: {
    extensions: 'bmp png jpg jpeg webp gif avif tif tiff heic heif jfif svg pdf',
    noun: 'a picture',
    content: 'a picture',
    verb: 'Showing',
    isClip: false,
    isSoundOnly: false,
    endEvent: null,
    scriptEvent: null,
    playerTakes: ['still'],
  },
  audio: {
    extensions: 'mp3 wav m4a mpa ogg opus flac aac ac3 aif aiff wma',
    noun: 'a sound file',
    content: 'sound',
    verb: 'Playing',
    isClip: true,
    isSoundOnly: true,
    endEvent: 'audioend',
    scriptEvent: 'roAudioEvent',
    playerTakes: ['audio'],
  },
  page: {
    extensions: 'html htm',
    noun: 'a web page',
    content: 'a web page',
    verb: 'Showing',
    isClip: false,
    isSoundOnly: false,
    endEvent: 'videoend',
    scriptEvent: 'roHtmlWidgetEvent',
    playerTakes: ['page'],
  },
} as const satisfies Record<string, Traits>;

export type MediaKind = keyof typeof MEDIA_KINDS;

type KindWhere<Wanted> = {
  [Kind in MediaKind]: (typeof MEDIA_KINDS)[Kind] extends Wanted ? Kind : never;
}[MediaKind];
export type ClipKind = KindWhere<{ isClip: true }>;

/** A file's media, an item, a state or a script's player. Some have kinds that are not media, such as `text`. */
interface OfKind {
  kind: string | undefined;
}

export const traitsOf = ({ kind = '' }: OfKind): Traits | undefined =>
  (MEDIA_KINDS as Partial<Record<string, Traits>>)[kind];

export const isClip = <Thing extends OfKind>(thing: Thing): thing is Thing & { kind: ClipKind } =>
  traitsOf(thing)?.isClip === true;

/** It is media that stays up until something replaces it. */
export const staysUp = <Thing extends OfKind>(
  thing: Thing,
): thing is Thing & { kind: Exclude<MediaKind, ClipKind> } => traitsOf(thing)?.isClip === false;

/** It runs a program of its own, which takes touches and can fail at any time. */
export const isPage = <Thing extends OfKind>(thing: Thing): thing is Thing & { kind: 'page' } =>
  thing.kind === 'page';

export const isSoundOnly = (thing: OfKind): boolean => traitsOf(thing)?.isSoundOnly === true;

export const hasMovingPicture = <Thing extends OfKind>(
  thing: Thing,
): thing is Thing & { kind: KindWhere<{ isClip: true; isSoundOnly: false }> } =>
  isClip(thing) && !isSoundOnly(thing);
