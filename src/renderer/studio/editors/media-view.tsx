import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { counted } from '../../../core/problem';
import { describeSize } from '../../../core/size';
import type { MediaFile } from '../../../core/studio/messages';
import { Dialog } from '../../page/dialog';
import type { Studio } from '../page/connection';
import { Act } from '../page/fields';
import { LongList } from '../page/long-list';
import { asSentence, Choice, describeLength, Thumbnail } from '../page/parts';
import type { Uploads } from './uploads';

const FILTERS: Record<string, (file: MediaFile) => boolean> = {
  'All files': () => true,
  Unused: ({ isUsed }) => isUsed === false,
  'Will not play': ({ fault }) => fault !== null,
};
const MOST_NAMED = 8;

const factsOf = ({ ms, size, bytes }: MediaFile): string =>
  [
    ms && describeLength(ms),
    size && `${Math.round(size.width)} × ${Math.round(size.height)}`,
    describeSize(bytes),
  ]
    .filter(Boolean)
    .join(' · ');

export function MediaCells({ one, version }: { one: MediaFile; version: number }): VNode {
  const { file, fault, isUsed } = one;
  return (
    <>
      <Thumbnail file={fault ? null : file} version={version} />
      <span class="name" title={fault ?? file}>
        <b>{file}</b>
        <small>{fault ? asSentence(fault) : factsOf(one)}</small>
      </span>
      {fault ? (
        <span class="badge error">will not play</span>
      ) : (
        isUsed === false && <span class="badge">unused</span>
      )}
    </>
  );
}

export function ReplaceDialog({ clashes, add, forgetClashes }: Uploads): VNode {
  const more = clashes.length - MOST_NAMED;
  return (
    <Dialog title={`The card has ${counted(clashes.length, 'file')} of the same name`} close={forgetClashes}>
      <p>
        {clashes
          .slice(0, MOST_NAMED)
          .map(({ path }) => path)
          .join(', ')}
        {more > 0 && `, and ${more} more`}
      </p>
      <div class="row">
        <Act class="primary" onAct={forgetClashes}>
          Keep what is there
        </Act>
        <Act onAct={() => add(clashes, true)}>Replace</Act>
      </div>
    </Dialog>
  );
}

export function MediaView({ card, media, uploads }: Studio & { uploads: Uploads }): VNode {
  const [filter, setFilter] = useState('All files');
  const chooser = useRef<HTMLInputElement>(null);
  const { now, failures } = uploads;
  const chosen = (input: HTMLInputElement): void => {
    uploads.add(Array.from(input.files ?? [], (file) => ({ path: file.name, file })));
    input.value = '';
  };
  return (
    <>
      <div class="bar minor">
        <Act onAct={() => chooser.current?.click()}>Add media…</Act>
        <input
          type="file"
          multiple
          hidden
          ref={chooser}
          onChange={({ currentTarget }) => chosen(currentTarget)}
        />
        <span class="quiet">
          {now ? `Copying ${now.path}` : 'Or drop files and folders here, up to 4 GB each.'}
        </span>
        <span class="spacer" />
        <Choice
          label="Which files"
          value={filter}
          onChange={setFilter}
          options={Object.entries(FILTERS).map(([name, fits]) => [
            name,
            `${name} (${media.filter(fits).length})`,
          ])}
        />
      </div>
      {now && <progress aria-label="Copying" value={now.share} />}
      {failures.length > 0 && (
        <p class="refusal failures" role="alert">
          {failures.join('\n')}
        </p>
      )}
      {media.length ? (
        <LongList
          label="Media"
          items={media.filter((one) => FILTERS[filter]?.(one))}
          row={(one) => (
            <div key={one.file} class="item" role="listitem">
              <MediaCells one={one} version={card.mediaVersion} />
            </div>
          )}
        />
      ) : (
        <p class="empty">Drop pictures, videos and sound files here to begin.</p>
      )}
    </>
  );
}
