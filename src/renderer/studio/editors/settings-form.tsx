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
  set(word: string, value: string | null): Promise<boolean>;
}

const CORNER = /\s*\b(top|bottom)-(left|right)\b/i;
const NAMES: Record<string, string> = {
  slideinterval: 'seconds for each picture',
  imagemode: 'size of pictures',
};
const labelOf = (word: string): string => `set the ${NAMES[word] ?? word}`;

function SharedFields({ media, settings }: Pick<Studio, 'media'> & { settings: Settings }): VNode {
  const files = playable(media);
  const sounds = files.filter(({ file }) => isSoundOnly({ kind: kindByName(file) }));
  const pictures = files.filter(({ file }) => kindByName(file) === 'still');
  const [logo, clock] = [settings.get('logo'), settings.get('clock')];
  const [logoFile, logoCorner] = [
    logo?.replace(CORNER, '') ?? '',
    CORNER.exec(logo ?? '')?.[0].trim() ?? 'top-left',
  ];
  const [clockCorner, hours] = [
    clock === null ? '' : (CORNER.exec(clock)?.[0].trim() ?? 'top-right'),
    /\b(12|24)h/.exec(clock ?? '')?.[0] ?? '',
  ];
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
          value={logoFile}
          options={optionsOf(
            pictures.map(({ file }) => plainly(file)),
            logoFile,
            'none',
          )}
          onChange={(file) => settings.set('logo', file ? `${file} ${logoCorner}` : null)}
        />
        {logoFile && (
          <Choice<string>
            isLabelShown
            label="Corner of the logo"
            value={logoCorner}
            options={corners}
            onChange={(corner) => settings.set('logo', `${logoFile} ${corner}`)}
          />
        )}
        <Choice<string>
          isLabelShown
          label="Clock on the sign"
          value={clockCorner}
          options={[['', 'none'], ...corners]}
          onChange={(corner) => settings.set('clock', corner ? `${corner} ${hours}`.trim() : null)}
        />
        {clockCorner && (
          <Choice
            isLabelShown
            label="Hours of the clock"
            value={hours}
            options={optionsOf(['24h', '12h'], hours, 'as on the player')}
            onChange={(chosen) => settings.set('clock', `${clockCorner} ${chosen}`.trim())}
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
    set: (word, value) => editPlaylist(playlist.file, labelOf(word), (now) => setSetting(now, word, value)),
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
  const setList = (word: string, make: (old: string[]) => string[]): Promise<boolean> =>
    editTable(file, labelOf(word), (now) => {
      const list = make(listIn(keywordOf(now, word)?.join() ?? ''));
      setKeyword(now, word, list.length ? list : null);
    });
  const settings: Settings = {
    get: (word) => keywordOf(sheet, word)?.join(word === 'ticker' ? ', ' : ' ') ?? null,
    set: (word, value) => setList(word, () => (value === null ? [] : [value])),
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
