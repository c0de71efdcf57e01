import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { PlaylistFile, PlaylistLine } from '../../../core/studio/editable';
import { addFiles, listedLines, moveLine, removeLine } from '../../../core/studio/playlist-edits';
import { tellPreview, type Studio } from '../page/connection';
import { editPlaylist } from '../page/editing';
import { Act } from '../page/fields';
import { LongList } from '../page/long-list';
import { describeLength, stepBy, Thumbnail } from '../page/parts';
import { AddFiles, namesOf } from './media-picker';

interface Props extends Studio {
  playlist: PlaylistFile;
  chosen: PlaylistLine | undefined;
  choose: (line: PlaylistLine | undefined) => void;
}

export const titleOf = ({ kind, name, text }: PlaylistLine): string =>
  kind === 'media' ? name : kind === 'zone' ? 'a zone' : `the line "${text}"`;

export function PlaylistView({ playlist, chosen, choose, ...studio }: Props): VNode {
  const { card, live, media } = studio;
  const [{ file, show }, lines] = [playlist, listedLines(playlist)];
  const [drag, setDrag] = useState<{ from: PlaylistLine; onto?: PlaylistLine }>();
  const isRemoving = useRef(false);
  const at = lines.findIndex(({ line }) => line === chosen?.line);
  const lengths = useMemo(() => new Map(media.map((one) => [one.file, one.ms])), [media]);
  const faults = new Map(
    card.problems.flatMap((one) =>
      one.file === file && one.severity !== 'note' ? [[one.line, one.message]] : [],
    ),
  );

  /** `placeOf` gives the line whose place it takes. */
  const move = (
    line: PlaylistLine,
    placeOf: (all: PlaylistLine[], from: number) => PlaylistLine | undefined,
  ): Promise<boolean> => {
    let moved = line;
    return editPlaylist(file, `moved ${titleOf(line)}`, (now, again) => {
      const from = again(line);
      const other = placeOf(listedLines(now), listedLines(now).indexOf(from));
      moved = { ...from, line: (other ?? from).line };
      return other && other !== from ? moveLine(from, other) : [];
    }).finally(() => choose(moved));
  };
  const step = (by: number): unknown => chosen && move(chosen, (all, from) => all[from + by]);
  const remove = async (): Promise<void> => {
    // A key that repeats would otherwise remove a namesake of the line that has just gone.
    if (!chosen || isRemoving.current) return;
    isRemoving.current = true;
    const isDone = await editPlaylist(file, `removed ${titleOf(chosen)}`, (now, again) =>
      removeLine(now, again(chosen)),
    );
    if (isDone) choose(chosen.kind === 'zone' ? undefined : (lines[at + 1] ?? lines[at - 1]));
    isRemoving.current = false;
  };
  const add = (files: string[]): unknown =>
    editPlaylist(file, `added ${namesOf(files)} to ${file}`, (now, again) =>
      addFiles(now, files, chosen && again(chosen)),
    );
  const press = (event: KeyboardEvent): void => {
    const { key, altKey } = event;
    const next = lines[stepBy(key, at, lines.length) ?? -1];
    if (key === 'Delete' || key === 'Backspace') void remove();
    else if (altKey && /^Arrow(Up|Down)/.test(key)) step(key === 'ArrowUp' ? -1 : 1);
    else if (next) choose(next);
    else return;
    event.preventDefault();
  };
  const row = (one: PlaylistLine): VNode => {
    const { line, kind, name, text } = one;
    const ms = lengths.get(one.file ?? '');
    const landing =
      drag?.onto === one && drag.from !== one ? (drag.from.line < line ? 'lands-below' : 'lands-above') : '';
    return (
      <div
        key={line}
        id={`line-${line}`}
        role="option"
        class={`item ${kind} ${landing}`}
        aria-selected={one === chosen}
        aria-current={live.places.some((place) => place.file === file && place.line === line)}
        draggable
        onClick={() => {
          choose(one);
          if (show && kind === 'media') tellPreview({ do: 'jump', show, place: { file, line } });
        }}
        onDragStart={() => setDrag({ from: one })}
        onDragEnd={() => setDrag(undefined)}
        onDragOver={(event) => {
          if (drag) event.preventDefault();
          if (drag && drag.onto !== one) setDrag({ ...drag, onto: one });
        }}
        onDrop={() =>
          drag &&
          void move(drag.from, (all) => all.find((other) => other.line === line)).then(() =>
            setDrag(undefined),
          )
        }
      >
        <span class="grip" aria-hidden="true" />
        {kind === 'media' && <Thumbnail file={one.file ?? null} version={card.mediaVersion} />}
        <span class="name" title={faults.get(line)}>
          {kind === 'other' ? text : <b>{kind === 'zone' ? text.replace(/^\S+/, 'Zone:') : name}</b>}
          {kind === 'media' && <small>{text.slice(name.length) || (ms && describeLength(ms))}</small>}
        </span>
        {faults.has(line) && <span class="badge error">problem</span>}
      </div>
    );
  };
  const playsFolder = playlist.lines.length > 0 && lines.every(({ kind }) => kind === 'other');
  return (
    <>
      <div class="bar minor">
        <AddFiles {...studio} label="Add files" onAdd={add} />
        <button aria-label="Move up" title="Alt+Up" disabled={at < 1} onClick={() => step(-1)}>
          ↑
        </button>
        <button
          aria-label="Move down"
          title="Alt+Down"
          disabled={at < 0 || at === lines.length - 1}
          onClick={() => step(1)}
        >
          ↓
        </button>
        <Act disabled={!chosen} title="Delete" onAct={remove}>
          Remove
        </Act>
        <span class="quiet">
          {playsFolder ? 'With no files listed, the whole folder plays.' : 'Drag a line to move it.'}
        </span>
      </div>
      <LongList
        label={file}
        role="listbox"
        tabIndex={0}
        aria-activedescendant={chosen && `line-${chosen.line}`}
        items={lines}
        row={row}
        shown={at}
        onKeyDown={press}
      />
    </>
  );
}
