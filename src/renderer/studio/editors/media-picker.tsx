import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { parentOf } from '../../../core/card/card-files';
import { foldName, isAddress, kindByName } from '../../../core/card/names';
import { isButtonName } from '../../../core/studio/button-picture';
import type { MediaFile } from '../../../core/studio/messages';
import { Dialog } from '../../page/dialog';
import type { Studio } from '../page/connection';
import { Act } from '../page/fields';
import { LongList } from '../page/long-list';
import { Thumbnail } from '../page/parts';
import { MediaCells } from './media-view';

type Props = Pick<Studio, 'card' | 'media'> & {
  label: string;
  /** These are not offered. */
  without?: string[];
  onAdd: (files: string[]) => unknown;
};

export const playable = (media: MediaFile[]): MediaFile[] =>
  media.filter(({ file, fault }) => kindByName(file) && !fault && !isButtonName(file));

/** Each ends in a slash. */
export const foldersOf = (media: MediaFile[]): string[] =>
  [...new Set(media.map(({ file }) => `${parentOf(file)}/`))].filter((folder) => folder !== '/');

function Picker({ card, media, label, without = [], onAdd, close }: Props & { close: () => void }): VNode {
  const [chosen, setChosen] = useState<string[]>([]);
  const [sought, setSought] = useState('');
  const [files, left] = [playable(media), new Set(without)];
  const nameOf = (one: MediaFile | string): string => (typeof one === 'string' ? one : one.file);
  const items = isAddress(sought)
    ? [sought.trim()]
    : [...foldersOf(files), ...files].filter(
        (one) => !left.has(nameOf(one)) && foldName(nameOf(one)).includes(foldName(sought)),
      );
  const row = (one: MediaFile | string): VNode => {
    const name = nameOf(one);
    const toggle = (): void =>
      setChosen(chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name]);
    return (
      <label key={name} class="item" role="listitem">
        <input type="checkbox" aria-label={name} checked={chosen.includes(name)} onChange={toggle} />
        {typeof one === 'string' ? (
          <>
            <Thumbnail file={null} version={0} standIn={isAddress(one) ? 'web' : 'folder'} />
            <b class="name">{one}</b>
          </>
        ) : (
          <MediaCells one={one} version={card.mediaVersion} />
        )}
      </label>
    );
  };
  return (
    <Dialog title={label} close={close}>
      <input
        type="search"
        aria-label="Find a file"
        placeholder="Find a file, or type a web address"
        value={sought}
        onInput={({ currentTarget }) => setSought(currentTarget.value)}
      />
      {items.length ? (
        <LongList label="Files" items={items} row={row} />
      ) : (
        <p class="empty">There is nothing more to add. Bring files in under Media.</p>
      )}
      <div class="row">
        <Act
          class="primary"
          disabled={!chosen.length}
          onAct={() => {
            close();
            return onAdd(chosen);
          }}
        >
          Add
        </Act>
        <Act onAct={() => setChosen(items.filter((one) => typeof one !== 'string').map(nameOf))}>
          Choose all files
        </Act>
        <span class="quiet">{chosen.length} chosen</span>
      </div>
    </Dialog>
  );
}

/** A button that lets files of the card be chosen, in the order of their ticks. */
export function AddFiles(props: Props): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Act onAct={() => setOpen(true)}>{props.label}…</Act>
      {isOpen && <Picker {...props} close={() => setOpen(false)} />}
    </>
  );
}

export const namesOf = (files: string[]): string =>
  files.length > 1 ? `${files.length} files` : files.join();
