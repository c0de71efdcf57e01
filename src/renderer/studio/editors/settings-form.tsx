import type { VNode } from 'preact';
import { parseLanguage } from '../../../core/card/languages';
import { kindByName } from '../../../core/card/names';
import { unquoted } from '../../../core/card/pasted-path';
import { NAMED_TRANSITIONS } from '../../../core/card/transitions';
import { isSoundOnly } from '../../../core/media-kinds';
import { CONTROL_NAMES } from '../../../core/stage/visitor-controls';
import { CORNERS } from '../../../core/stage/widgets';
import type { PlaylistFile } from '../../../core/studio/editable';
import { setSetting, settingOf } from '../../../core/studio/playlist-edits';
import type { Sheet } from '../../../core/studio/sheet';
import { plainly } from '../../../core/studio/starters';
import { refuse } from '../../../core/studio/steps';
import { keywordOf, setKeyword } from '../../../core/studio/table-edits';
import type { Studio } from '../page/connection';
import { editPlaylist, editTable } from '../page/editing';
import { Check, Field, optionsOf } from '../page/fields';
import { Choice } from '../page/parts';
import { foldersOf, playable } from './media-picker';

/** Those that a playlist and a table both have. Null stands for none. */
interface Settings {
  get(word: string): string | null;
  /** A function is given the value as it is once the changes before it are saved. */
  set(word: string, value: NewValue): Promise<boolean>;
}

type NewValue = string | null | ((old: string | null) => string | null);

const resolved = (value: NewValue, old: string | null): string | null =>
  typeof value === 'function' ? value(old) : value;

const CORNER = /\s*\b(top|bottom)-(left|right)\b/i;
const NAMES: Record<string, string> = {
  slideinterval: 'seconds for each picture',
  imagemode: 'size of pictures',
};
const labelOf = (word: string): string => `set the ${NAMES[word] ?? word}`;

const logoOf = (text: string | null): { file: string; corner: string } => ({
  file: text?.replace(CORNER, '') ?? '',
  corner: CORNER.exec(text ?? '')?.[0].trim() ?? 'top-left',
});
const clockOf = (text: string | null): { corner: string; hours: string } => ({
  corner: text === null ? '' : (CORNER.exec(text)?.[0].trim() ?? 'top-right'),
  hours: /\b(12|24)h/.exec(text ?? '')?.[0] ?? '',
});

function SharedFields({ media, settings }: Pick<Studio, 'media'> & { settings: Settings }): VNode {
  const files = playable(media);
  const sounds = files.filter(({ file }) => isSoundOnly({ kind: kindByName(file) }));
  const pictures = files.filter(({ file }) => kindByName(file) === 'still');
  const [logo, clock] = [logoOf(settings.get('logo')), clockOf(settings.get('clock'))];
  const setLogo = (part: Partial<typeof logo>): Promise<boolean> =>
    settings.set('logo', (old) => {
      const { file, corner } = { ...logoOf(old), ...part };
      return file ? `${file} ${corner}` : null;
    });
  const setClock = (part: Partial<typeof clock>): Promise<boolean> =>
    settings.set('clock', (old) => {
      const { corner, hours } = { ...clockOf(old), ...part };
      return corner ? `${corner} ${hours}`.trim() : null;
    });
  const corners = CORNERS.map((corner) => [corner, corner.replace('-', ' ')] as const);
  const choice = (label: string, word: string, names: string[], none: string): VNode => {
    const value = settings.get(word) ?? '';
    return (
      <Choice
        isLabelShown
        {...{ label, value }}
        options={optionsOf(names, value, none)}
        onChange={(name) => settings.set(word, name || null)}
      />
    );
  };
  return (
    <>
      <div class="row fields">
        <Field
          isWide
          label="Seconds for each picture"
          placeholder="3"
          value={settings.get('slideinterval') ?? ''}
          onCommit={(text) => settings.set('slideinterval', text || null)}
        />
        <Choice
          isLabelShown
          label="Pictures"
          value={settings.get('imagemode') ?? '1'}
          options={['keep their size', 'fit', 'fill, and are cropped', 'are stretched'].map((name, mode) => [
            String(mode),
            name,
          ])}
          onChange={(mode) => settings.set('imagemode', mode)}
        />
        {choice('Transition', 'transition', [...NAMED_TRANSITIONS.keys()].slice(1), 'cut')}
        {choice(
          'Music',
          'music',
          [...foldersOf(sounds), ...sounds.map(({ file }) => file)].map(plainly),
          'none',
        )}
      </div>
      <div class="row fields">
        <Choice
          isLabelShown
          label="Logo"
          value={logo.file}
          options={optionsOf(
            pictures.map(({ file }) => plainly(file)),
            logo.file,
            'none',
          )}
          onChange={(file) => setLogo({ file })}
        />
        {!!logo.file && (
          <Choice<string>
            isLabelShown
            label="Corner of the logo"
            value={logo.corner}
            options={corners}
            onChange={(corner) => setLogo({ corner })}
          />
        )}
        <Choice<string>
          isLabelShown
          label="Clock on the sign"
          value={clock.corner}
          options={[['', 'none'], ...corners]}
          onChange={(corner) => setClock({ corner })}
        />
        {!!clock.corner && (
          <Choice
            isLabelShown
            label="Hours of the clock"
            value={clock.hours}
            options={optionsOf(['24h', '12h'], clock.hours, 'as on the player')}
            onChange={(hours) => setClock({ hours })}
          />
        )}
      </div>
      <div class="row fields">
        <Field
          isWide
          label="Ticker"
          placeholder="Text, the name of a text file, or the address of a feed"
          value={unquoted(settings.get('ticker') ?? '')}
          // In quotes, which the player takes off, it is neither a formula nor the word off.
          onCommit={(text) =>
            settings.set('ticker', /^([=+\-@"“„'‘’]|off$)/i.test(text) ? `“${text}”` : text || null)
          }
        />
      </div>
    </>
  );
}

export function PlaylistSettings({ media, playlist }: Studio & { playlist: PlaylistFile }): VNode {
  const settings: Settings = {
    get: (word) => settingOf(playlist, word),
    set: (word, value) =>
      editPlaylist(playlist.file, labelOf(word), (now) =>
        setSetting(now, word, resolved(value, settingOf(now, word))),
      ),
  };
  return (
    <div class="form">
      <SharedFields {...{ media, settings }} />
      <Check
        label="Shuffle"
        isOn={/^(on)?$/i.test(settings.get('shuffle') ?? 'off')}
        onChange={(isOn) => settings.set('shuffle', isOn ? '' : null)}
      />
    </div>
  );
}

const listIn = (text: string): string[] =>
  text
    .split(/[,;]/)
    .map((word) => word.trim())
    .filter(Boolean);

export function TableSettings({ media, sheet }: Studio & { sheet: Sheet }): VNode {
  const { file, languages } = sheet.table;
  const valueIn = (one: Sheet, word: string): string | null =>
    keywordOf(one, word)?.join(word === 'ticker' ? ', ' : ' ') ?? null;
  const setList = (word: string, make: (old: string[]) => string[]): Promise<boolean> =>
    editTable(file, labelOf(word), (now) => {
      const list = make(listIn(keywordOf(now, word)?.join() ?? ''));
      setKeyword(now, word, list.length ? list : null);
    });
  const settings: Settings = {
    get: (word) => valueIn(sheet, word),
    set: (word, value) =>
      editTable(file, labelOf(word), (now) => {
        const text = resolved(value, valueIn(now, word));
        setKeyword(now, word, text === null ? null : [text]);
      }),
  };
  const codeOf = (name: string): string =>
    parseLanguage(name) ?? refuse(`"${name}" is no language. Give its code, such as de`);
  const controls = listIn(keywordOf(sheet, 'controls')?.join().toLowerCase() ?? '');
  const toggle = (name: string, isOn: boolean): unknown =>
    setList('controls', (old) => [
      ...old.filter((one) => one.toLowerCase() !== name),
      ...(isOn ? [name] : []),
    ]);
  return (
    <div class="form">
      <div class="row fields">
        <Field
          isWide
          label="Languages"
          placeholder="English, German"
          value={languages.join(', ')}
          onCommit={(text) => setList('languages', () => listIn(text).map(codeOf))}
        />
      </div>
      <p class="quiet">
        A file such as menu.de.png then stands in for menu.png, and film.de.srt gives a film its subtitles.
      </p>
      <div class="row wrapping" role="group" aria-label="Controls over films">
        <span class="quiet">Controls over films:</span>
        {CONTROL_NAMES.map((name) => (
          <Check label={name} isOn={controls.includes(name)} onChange={(isOn) => toggle(name, isOn)} />
        ))}
      </div>
      <SharedFields {...{ media, settings }} />
    </div>
  );
}
