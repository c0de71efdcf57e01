import { LIMITS } from '../../limits';
import type { Area } from '../../media';
import {
  ALIGNMENTS,
  MOST_TEXT_LINES,
  TEXT_MODES,
  type ClockWidget,
  type TextWidget,
  type WidgetStyle,
} from '../../stage/widgets';
import { Keys } from '../machine/containers';
import { anything, flag, native, optional, real, text, whole, type Native } from '../machine/native';
import { accepted, objectClass, type SharedMethods } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { textOf } from '../values/bytes';
import { copied } from '../values/strings';
import type { Value } from '../values/values';
import { mediaPath, UPPER_DEPTH } from './media-player';
import { Resource } from './resource';
import { colourOf, rectangle } from './screen';
import { optionOf } from './text-field';

type Content<Kind> = Omit<Kind, keyof WidgetStyle>;
type Style = Omit<WidgetStyle, 'zone' | 'depth'> & { area: Area; isShown: boolean };

class Widget<
  Shown extends Content<TextWidget> | Content<ClockWidget> = Content<TextWidget> | Content<ClockWidget>,
> extends Resource {
  private style: Style;

  constructor(
    readonly className: string,
    runtime: ScriptRuntime,
    area: Area,
    readonly content: Shown,
  ) {
    super(runtime, true);
    this.style = {
      area,
      isShown: false,
      foreground: [255, 255, 255, 255],
      background: [0, 0, 0, 255],
      font: null,
      backdrop: null,
      textArea: null,
    };
  }

  change(change: Partial<Style> = {}): void {
    const { runtime, identity } = this;
    this.style = { ...this.style, ...change };
    runtime.defer(this, () => {
      const { area, isShown, ...dress } = this.style;
      const placed = { zone: { canvas: runtime.canvas, area }, depth: UPPER_DEPTH + identity };
      runtime.stage.draw(identity, isShown ? { ...dress, ...placed, ...this.content } : null);
    });
  }

  override destroy(): void {
    this.change({ isShown: false });
  }
}

const WIDGET_METHODS: SharedMethods<Widget> = {
  title: 'Widgets',
  interfaces: ['ifWidget'],
  methods: [
    native('Show()', [], 'Shows the widget, which is hidden at first.', (self) =>
      self.change({ isShown: true }),
    ),
    native('Hide()', [], 'Hides the widget.', (self) => self.change({ isShown: false })),
    native('SetRectangle(rectangle)', [rectangle], 'Moves the widget to that rectangle.', (self, area) =>
      self.change({ area }),
    ),
    native(
      'SetSafeTextRegion(rectangle)',
      [rectangle],
      "Sets where the text goes, measured from the widget's own corner.",
      (self, textArea) => self.change({ textArea }),
    ),
    native(
      'SetForegroundColor(argb)',
      [whole],
      'Sets the colour of the text, as `&hAARRGGBB`. An alpha of FF is opaque.',
      (self, bits) => self.change({ foreground: colourOf(bits) }),
    ),
    native(
      'SetBackgroundColor(argb)',
      [whole],
      'Sets the colour behind the text, as `&hAARRGGBB`.',
      (self, bits) => self.change({ background: colourOf(bits) }),
    ),
    native(
      'SetFont(path)',
      [mediaPath],
      'Uses a TrueType, OpenType or WOFF file on the card for the text.',
      async (self, file) => {
        const font = await self.runtime.stage.findFont(file);
        if (font) self.change({ font });
        return font !== null;
      },
    ),
    native(
      'SetBackgroundBitmap(path, stretch)',
      [mediaPath, optional(flag)],
      'Puts a picture behind the text.',
      async (self, file, isStretched = false) => {
        const found = await self.runtime.stage.findPicture(file, self.runtime.place);
        if (found) self.change({ backdrop: { id: found.id, isStretched } });
        return found !== null;
      },
    ),
  ],
};

type Text = Widget<Content<TextWidget>>;

function drop(self: Text, count: number): void {
  self.content.dropped += self.content.strings.splice(0, Math.max(0, count)).length;
  self.change();
}

function newText(
  runtime: ScriptRuntime,
  area: Area,
  lines: number,
  mode: number,
  last: Value | undefined,
): Text {
  const pause = last instanceof Keys ? last.get('PauseTime') : last;
  return new Widget('roTextWidget', runtime, area, {
    kind: 'text',
    strings: [],
    dropped: 0,
    lineCount: Math.min(MOST_TEXT_LINES, Math.max(1, optionOf(last, 'LineCount') ?? lines)),
    mode: TEXT_MODES[optionOf(last, 'TextMode') ?? mode] ?? 'whole',
    pauseMs: 1000 * Math.max(0, real(pause ?? 0) || 0),
    quarterTurns: (optionOf(last, 'Rotation') ?? 0) & 3,
    alignment: ALIGNMENTS[optionOf(last, 'Alignment') ?? 0] ?? 'left',
  });
}

const TEXT_METHODS: Native<Text>[] = [
  native(
    'PushString(s)',
    [text],
    `Adds a string to the list. Beyond ${LIMITS.strings}, the oldest goes.`,
    (self, string) => {
      const { strings, mode } = self.content;
      drop(
        self,
        strings.push(textOf(copied(string.slice(0, LIMITS.stringLength)))) -
          (mode === 'immediate' ? 1 : LIMITS.strings),
      );
    },
  ),
  accepted('SetAnimationSpeed|SetSeparator|SetMultiscreen|SetFontSize|Raise|Lower'),
  native('PopStrings(n)', [whole], 'Removes the n oldest strings.', drop),
  native('Clear()', [], 'Removes all strings.', (self) => drop(self, Infinity)),
  native(
    'GetStringCount()',
    [],
    'The number of strings in the list.',
    ({ content }) => content.strings.length,
  ),
];

export const WIDGET_CLASSES = [
  objectClass<Text>('roTextWidget', {
    help: 'Shows a list of strings, round and round.',
    create: native(
      'roTextWidget(rectangle, lines, mode, pause)',
      [rectangle, whole, whole, optional(anything)],
      'Mode 0 types each out, 1 shows each whole, 2 shows the newest at once, and 3 is a ticker. The pause is in seconds. In its place may stand any of `LineCount`, `TextMode`, `PauseTime`, `Rotation` (quarter turns) and `Alignment` (0 left, 1 centre, 2 right).',
      newText,
    ),
    methods: TEXT_METHODS,
    shares: [WIDGET_METHODS],
  }),
  objectClass<Widget>('roClockWidget', {
    help: "Shows the player's clock.",
    create: native(
      'roClockWidget(rectangle, resources, kind)',
      [rectangle, anything, anything],
      'Kind 0 is the date, and 1 the time. In its place may stand `Time` and `Rotation` (quarter turns). The resources are not used.',
      (runtime, area, _, kind) =>
        new Widget('roClockWidget', runtime, area, {
          kind: 'clock',
          shows: (kind instanceof Keys ? optionOf(kind, 'Time') : whole(kind)) ? 'time' : 'date',
          quarterTurns: (optionOf(kind, 'Rotation') ?? 0) & 3,
        }),
    ),
    shares: [WIDGET_METHODS],
  }),
];
