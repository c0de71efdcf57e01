import { DEFAULT_LOOK, type PageOptions } from '../../card/look';
import { isAddress } from '../../card/names';
import { percentDecoded } from '../../card/pasted-path';
import { SCRIPT_LIMITS } from '../../limits';
import type { Area } from '../../media';
import { note } from '../../problem';
import { DEFAULT_CONTROLS, type PageControls } from '../../stage/layers';
import { onCard, path, words } from '../functions/file-functions';
import { formatJson, parseJson } from '../functions/json';
import { fieldOf, itemsOf, Keys } from '../machine/containers';
import { anything, flag, native, optional, real, text, type Native } from '../machine/native';
import type { PlayerControls, ScriptInput } from '../runtime/link';
import { accepted, needless, objectClass, unanswered } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { textOf } from '../values/bytes';
import type { Value } from '../values/values';
import { eventClass } from './events';
import { UPPER_DEPTH } from './media-player';
import { portOrNone, Resource, SOURCE_METHODS } from './resource';
import { rectangle, TURNS } from './screen';

const INJECTIONS = { document_creation: 'first', document_ready: 'ready', deferred: 'loaded' } as const;
const NO_NODE = 'a page gets no Node, so nodejs_enabled is ignored. The page is loaded without it.';
const NOT_LOADED = 'the page could not be loaded. The log says why.';

/** `file:///sd:/a/b.html` and its like are files of the card. */
export function pathOfUrl(url: string): string {
  if (isAddress(url)) return url;
  const [, file = '', query = ''] = /^(?:file:\/*)?([^?#]*)(.*)$/i.exec(url) ?? [];
  return onCard(percentDecoded(/^storage\/sd\//i.test(file) ? `/${file}` : file)) + query;
}

/** What names a `.js` file of the card stands for that file's code. */
async function codeOf({ card }: ScriptRuntime, source: string): Promise<string> {
  const isFile = /^[^\n;(]*\.js$/i.test(source);
  const bytes = isFile ? await card.reading.read(pathOfUrl(source), 0, SCRIPT_LIMITS.stringBytes) : null;
  return bytes === null ? source : textOf(bytes);
}

class HtmlWidget extends Resource {
  readonly className = 'roHtmlWidget';
  readonly options: PageOptions = {
    ...{ runsScripts: true, device: null, userAgent: '', fonts: [] },
    injected: { first: [], ready: [], loaded: [] },
  };
  private shown: Omit<PageControls, 'zone'> & { area: Area; isHidden: boolean; depth: number };
  private url = '';
  /** Rises with each page, so that events of an earlier one can be dropped. */
  private turn = 0;

  constructor(runtime: ScriptRuntime, area: Area) {
    super(runtime, true);
    this.shown = {
      ...{ area, isHidden: true, depth: UPPER_DEPTH + this.identity },
      ...{ opacity: 1, zoom: 1, rotation: 0, takesTouches: false, hasScrollbars: false },
    };
  }

  private get playback(): PlayerControls {
    const { area, isHidden, depth, ...page } = this.shown;
    const zone = { canvas: this.runtime.canvas, area };
    return { ...DEFAULT_CONTROLS, isHidden, depth, page: { ...page, zone }, loop: 'off', timecodes: [] };
  }

  change(change: Partial<HtmlWidget['shown']>): void {
    this.shown = { ...this.shown, ...change };
    if (this.turn) this.runtime.stage.adjust(this.identity, this.playback);
  }

  /** It waits until the script pauses, as scripts set the port and the options just after the address. */
  load(url: string): void {
    const { runtime, identity } = this;
    const { place, canvas } = runtime;
    const turn = ++this.turn;
    this.url = url;
    runtime.deferAndWait(this, async () => {
      const look = { ...DEFAULT_LOOK, canvas, area: this.shown.area, isSeeThrough: true, page: this.options };
      const request = { kind: 'page' as const, look, path: pathOfUrl(url), url, place, turn, isAlone: false };
      this.tell({ reason: 'load-started' });
      if ((await runtime.stage.play(identity, request, this.playback)) === null)
        this.hear({ type: 'playback', player: identity, turn, what: 'refused' });
    });
  }

  allowBridge(): void {
    const [{ model, version }, { uniqueId, uptimeMs }] = [this.runtime.device, this.runtime.launch];
    const deviceUptime = Math.round(uptimeMs / 1000);
    this.options.device = {
      model,
      version,
      bootVersion: version,
      family: 'vitrine',
      deviceUniqueId: uniqueId,
      deviceUptime,
    };
  }

  override hear(input: ScriptInput): void {
    if (!('player' in input) || input.player !== this.identity) return;
    if (input.type === 'from-page' && input.what === 'window')
      this.tell({ reason: 'new-window-request', uri: input.text });
    else if (input.type === 'from-page') this.tell({ reason: 'message' }, input.text);
    else if (input.turn !== this.turn) return;
    else if (input.what === 'playing') this.tell({ reason: 'load-finished' });
    else this.tell({ reason: 'load-error', uri: this.url, message: NOT_LOADED });
  }

  override destroy(): void {
    this.runtime.defer(this, () => this.runtime.stage.release(this.identity));
  }

  private tell(fields: Record<string, string>, json?: string): void {
    const { encoding } = this.runtime;
    const details = new Keys();
    for (const [key, value] of Object.entries(fields)) details.set(key, encoding.stringOf(value));
    if (json !== undefined) details.set('message', parseJson(encoding.stringOf(json), encoding));
    this.send('roHtmlWidgetEvent', { fields: { GetData: details } });
  }
}

/** Each option, with the older method that does the same, and its help. */
type Setting = [
  option: string,
  signature: string,
  help: string,
  set: (self: HtmlWidget, value: Value) => unknown,
];

const SETTINGS: Setting[] = [
  [
    'mouse_enabled',
    'EnableMouseEvents(on)',
    'Lets touches and keys reach the page. It is off at first.',
    (self, on) => self.change({ takesTouches: flag(on) }),
  ],
  [
    'scrollbar_enabled',
    'EnableScrollbars(on)',
    'Shows scroll bars.',
    (self, on) => self.change({ hasScrollbars: flag(on) }),
  ],
  [
    'javascript_enabled',
    'EnableJavaScript(on)',
    "Lets the page's own scripts run. It is on at first.",
    ({ options }, on) => (options.runsScripts = flag(on)),
  ],
  [
    'user_agent',
    'SetUserAgent(name)',
    "Sets the browser's name.",
    ({ options }, name) => (options.userAgent = words(name)),
  ],
  [
    'transform',
    'SetTransform(name)',
    'Turns the page inside its rectangle: `identity`, `rot90`, `rot180` or `rot270`.',
    (self, name) => self.change({ rotation: TURNS.get(words(name).toLowerCase()) ?? 0 }),
  ],
  [
    'brightsign_js_objects_enabled',
    'AllowJavaScriptUrls(urls)',
    'Gives the page `BSMessagePort` and `BSDeviceInfo`, wherever it is allowed to go.',
    (self, value) => (value instanceof Keys || flag(value)) && self.allowBridge(),
  ],
  [
    'url',
    'SetUrl(url)',
    'Loads an address, or a file of the card such as `file:///index.html`.',
    (self, url) => self.load(words(url)),
  ],
];

async function create(runtime: ScriptRuntime, area: Area, options: Value | undefined): Promise<HtmlWidget> {
  const fonts = await Promise.all(
    itemsOf(fieldOf(options, 'fonts')).map((font) => runtime.stage.findFont(path(font))),
  );
  const injected: PageOptions['injected'] = { first: [], ready: [], loaded: [] };
  for (const [key, when] of Object.entries(INJECTIONS))
    for (const item of itemsOf(fieldOf(fieldOf(options, 'javascript_injection'), key)))
      injected[when].push(await codeOf(runtime, textOf(text(fieldOf(item, 'source') ?? ''))));

  // It is made after the last wait, during which an object that no variable holds yet would be destroyed.
  const self = new HtmlWidget(runtime, area);
  Object.assign(self.options, { injected, fonts: fonts.filter((font) => font !== null) });
  self.port = portOrNone(fieldOf(options, 'port'));
  if (flag(fieldOf(options, 'nodejs_enabled') ?? 0)) {
    runtime.report(note('ignored', NO_NODE));
    self.allowBridge();
  }
  for (const [option, , , set] of SETTINGS)
    if (fieldOf(options, option) !== null) set(self, fieldOf(options, option));
  return self;
}

const METHODS: Native<HtmlWidget>[] = [
  native('Show()', [], 'Shows the page, which is hidden at first.', (self) =>
    self.change({ isHidden: false }),
  ),
  native('Hide()', [], 'Hides the page. It runs on.', (self) => self.change({ isHidden: true })),
  native('Raise()', [], 'Puts it above the other widgets.', (self) =>
    self.change({ depth: UPPER_DEPTH + self.runtime.nextSerial() }),
  ),
  native('Lower()', [], 'Puts it below the other widgets.', (self) =>
    self.change({ depth: UPPER_DEPTH - self.runtime.nextSerial() }),
  ),
  native('SetRectangle(rectangle)', [rectangle], 'Moves the page to that rectangle.', (self, area) =>
    self.change({ area }),
  ),
  native('SetAlpha(n)', [real], 'Sets how opaque it is, from 0 to 255.', (self, alpha) =>
    self.change({ opacity: Math.min(1, Math.max(0, alpha / 255)) }),
  ),
  native('SetZoomLevel(x)', [real], 'Makes all in the page that many times as large.', (self, zoom) =>
    self.change({ zoom: Math.min(10, Math.max(0.1, zoom || 1)) }),
  ),
  native(
    'AddFont(path)',
    [path],
    'Lets the page use a TrueType or OpenType file of the card by its family name.',
    async ({ runtime, options }, file) => {
      const font = await runtime.stage.findFont(file);
      if (font) options.fonts.push(font);
      return font !== null;
    },
  ),
  native(
    'InjectJavaScript(code)',
    [text],
    'Runs code, or a `.js` file of the card, in the page.',
    async (self, source) => {
      self.runtime.stage.tellPage(self.identity, {
        type: 'run',
        text: await codeOf(self.runtime, textOf(source)),
      });
    },
  ),
  native(
    'PostJSMessage(keys)',
    [anything],
    "Calls the `onbsmessage` of the page's `BSMessagePort`.",
    (self, message) => {
      self.runtime.stage.tellPage(self.identity, { type: 'post', text: textOf(formatJson(message)) });
    },
  ),
  ...SETTINGS.map(([option, signature, help, set]) =>
    native(
      signature,
      [anything],
      `${help} The option is \`${option}\`.`,
      (self: HtmlWidget, value) => void set(self, value),
    ),
  ),
  needless(
    'SetLocalStorageDir|SetLocalStorageQuota|SetWebDatabaseDir|SetWebDatabaseQuota|SetAppCacheDir|SetAppCacheSize',
    "Is never needed: a card's page always keeps its storage, and a site's never does.",
  ),
  accepted('StartInspectorServer|EnableSecurity', 'Accepted. They loosen nothing.'),
  accepted(
    'SetHWZDefault|SetPortrait|EnableCanvas2dAcceleration|ForceGpuRasterization|SetUserStylesheet|FlushCachedResources|SetProxy|SetProxyBypass|SetTouchScrollEnabled|SetVirtualKeyboardEnabled|MapFilesFromAssetPool',
    'Accepted, with no effect, as is any other setter.',
  ),
];

const HTML_WIDGET = objectClass<HtmlWidget>('roHtmlWidget', {
  help: 'Shows a [web page](pages.md).',
  create: native(
    'roHtmlWidget(rectangle[, options])',
    [rectangle, optional(anything)],
    'Beside the options below it takes `port`, `fonts` and `javascript_injection`. Any other is accepted, and `nodejs_enabled` gives no Node.',
    create,
  ),
  methods: METHODS,
  ...{ shares: [SOURCE_METHODS], otherwise: unanswered, isLater: true },
});

export const HTML_CLASSES = [
  HTML_WIDGET,
  eventClass('roHtmlWidgetEvent', 'An event that roHtmlWidget sends.', {
    GetData:
      "An associative array. Its `reason` is `load-started`, `load-finished`, `load-error` (with `uri` and `message`), `new-window-request` (with `uri`) or `message` (with the page's own in `message`).",
  }),
];
