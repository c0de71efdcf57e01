import { quote } from '../problem';
import { extensionOf } from './names';

const AS_PDF = 'Export it as PDF.';
const AS_PICTURE = 'Export it as JPEG or PNG.';

/** What people bring that is not played: its endings, what it is, and what to do. */
const OTHER_KINDS: [extensions: string, is: string, fix: string][] = [
  ['ppt pptx pps ppsx odp key', 'a presentation', 'Export it as PDF, or as an MP4 video if it moves.'],
  ['doc docx odt pages rtf pub indd xps epub', 'a document', AS_PDF],
  [
    'xls ods numbers',
    'a spreadsheet',
    'Export it as PDF to show it, or save it as autoplay.csv if it is a table.',
  ],
  ['psd psb xcf kra afphoto afdesign ai eps cdr', "a drawing program's own file", AS_PICTURE],
  ['cr2 cr3 nef arw dng raf orf rw2 pef srw', "a camera's raw photo", 'Export it as JPEG.'],
  ['jxl jp2 tga exr ico emf wmf svgz', 'a picture of a rare kind', AS_PICTURE],
  [
    'prproj aep drp veg wlmp fcpxml r3d braw swf rm rmvb',
    'an editing project, or a video of a rare kind',
    'Export it as an MP4 video.',
  ],
  ['mid midi m4p cda', 'music of a kind that holds no sound to play', 'Export it as MP3.'],
  ['zip rar 7z iso dmg', 'an archive', 'Unpack it onto the card.'],
  ['url webloc', 'a shortcut to a web page', 'Write its address on a line of autoplay.bsp.'],
  ['lnk', 'a shortcut', 'Copy the file itself onto the card.'],
];

const BY_EXTENSION = new Map(
  OTHER_KINDS.flatMap(([extensions, is, fix]) =>
    extensions.split(' ').map((one) => [one, { is, fix }] as const),
  ),
);

/** Undefined if its name does not tell what it is. */
export function explainOtherKind(name: string): string | undefined {
  const kind = BY_EXTENSION.get(extensionOf(name));
  return kind && `${quote(name)} is ${kind.is}, which is not played. ${kind.fix}`;
}
