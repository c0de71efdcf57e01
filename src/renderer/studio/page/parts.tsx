import pLimit from 'p-limit';
import type { ComponentChildren, RefObject, VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { kindByName } from '../../../core/card/names';
import type { Size } from '../../../core/media';
import { isPage, isSoundOnly } from '../../../core/media-kinds';
import { thumbnailId } from '../../../core/studio/messages';
import { mediaUrl } from '../../page/link';

export const minutes = (ms: number): string =>
  `${Math.floor(ms / 60_000)}:${String(Math.floor(ms / 1000) % 60).padStart(2, '0')}`;

export const describeLength = (ms: number): string =>
  ms >= 60_000 ? minutes(ms) : `${Number((ms / 1000).toFixed(1))} s`;

export const asSentence = (text: string): string =>
  text.charAt(0).toUpperCase() + text.slice(1).replace(/(?<![.?])$/, '.');

/** Where an arrow key, Home or End leads in a row of `length` things. */
export function stepBy(key: string, at: number, length: number): number | undefined {
  const to = { ArrowRight: at + 1, ArrowDown: at + 1, ArrowLeft: at - 1, ArrowUp: at - 1, Home: 0, End: -1 }[
    key
  ];
  return to === undefined ? to : (to + length) % length;
}

interface TabsProps {
  label: string;
  tabs: { id: string; name: ComponentChildren }[];
  open: string;
  onOpen: (id: string) => void;
  /** Beside the tabs. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Tabs({ label, tabs, open, onOpen, aside, children }: TabsProps): VNode {
  const step = (event: KeyboardEvent, at: number): void => {
    const next = (event.target as HTMLElement).parentElement?.children[
      stepBy(event.key, at, tabs.length) ?? -1
    ];
    if (!(next instanceof HTMLElement)) return;
    next.focus();
    next.click();
  };
  return (
    <section class="panel" aria-label={label}>
      <div class="bar">
        <div role="tablist">
          {tabs.map(({ id, name }, at) => (
            <button
              key={id}
              role="tab"
              aria-selected={id === open}
              tabIndex={id === open ? 0 : -1}
              onClick={() => onOpen(id)}
              onKeyDown={(event) => step(event, at)}
            >
              {name}
            </button>
          ))}
        </div>
        {aside}
      </div>
      <div class="body" role="tabpanel">
        {children}
      </div>
    </section>
  );
}

/** A longer list is drawn only once the pointer or the keyboard comes to it. */
const MOST_DRAWN_AHEAD = 60;

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: (readonly [Value, string])[];
  onChange: (value: Value) => unknown;
  isLabelShown?: boolean;
}

export function Choice<Value extends string | number>(props: ChoiceProps<Value>): VNode {
  const { label, value, options, onChange, isLabelShown } = props;
  // What was chosen shows until it has been saved or refused.
  const [wanted, setWanted] = useState<Value>();
  const choose = (chosen: Value): void => {
    setWanted(chosen);
    void Promise.resolve(onChange(chosen)).then(() => setWanted(undefined));
  };
  const [isReached, setReached] = useState(false);
  const drawn =
    isReached || options.length <= MOST_DRAWN_AHEAD ? options : options.filter(([one]) => one === value);
  const select = (
    <select
      aria-label={label}
      title={label}
      value={wanted ?? value}
      onPointerEnter={() => setReached(true)}
      onFocus={() => setReached(true)}
      onChange={({ currentTarget }) => choose(drawn[currentTarget.selectedIndex]?.[0] ?? value)}
    >
      {drawn.map(([one, name]) => (
        <option key={one} value={one}>
          {name}
        </option>
      ))}
    </select>
  );
  return isLabelShown ? (
    <label class="field wide">
      <span>{label}</span>
      {select}
    </label>
  ) : (
    select
  );
}

export function useSize(target: RefObject<HTMLElement>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry && setSize(entry.contentRect));
    if (target.current) observer.observe(target.current);
    return () => observer.disconnect();
  }, []);
  return size;
}

/** Brings the element marked `aria-current` into the middle of its scroller, unless it is in view. */
export function useFollow<Element extends HTMLElement>(...when: unknown[]): RefObject<Element> {
  const scroller = useRef<Element>(null);
  useLayoutEffect(
    () => reveal(scroller.current, scroller.current?.querySelector('[aria-current=true]')),
    when,
  );
  return scroller;
}

export function reveal(scroller: HTMLElement | null, target: Element | null | undefined): void {
  if (!scroller || !target) return;
  const [outer, inner] = [scroller.getBoundingClientRect(), target.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom)
    scroller.scrollTop += inner.top - outer.top - (outer.height - inner.height) / 2;
  if (inner.width < outer.width && (inner.left < outer.left || inner.right > outer.right))
    scroller.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
}

/** A browser has six connections, and the preview needs most of them. */
const inTurn = pLimit(2);
const STAND_INS = { video: 'video', still: 'picture', audio: 'sound', page: 'page' };

/** It loads only while it is in view. */
export function Thumbnail({
  file,
  version,
  standIn = 'no media',
}: {
  file: string | null;
  version: number;
  standIn?: string;
}): VNode {
  const image = useRef<HTMLImageElement>(null);
  const kind = file === null ? undefined : kindByName(file);
  useEffect(() => {
    const target = image.current;
    if (!target || file === null || isSoundOnly({ kind }) || isPage({ kind })) return undefined;
    const url = `${mediaUrl(thumbnailId(file))}?${version}`;
    let isSeen = false;
    const load = async (): Promise<void> => {
      if (!isSeen || target.src === url) return;
      target.src = url;
      target.classList.toggle(
        'loaded',
        await target.decode().then(
          () => true,
          () => false,
        ),
      );
    };
    const observer = new IntersectionObserver((entries) => {
      isSeen = entries.at(-1)?.isIntersecting ?? false;
      void inTurn(load);
    });
    observer.observe(target);
    return () => {
      isSeen = false;
      observer.disconnect();
    };
  }, [file, version]);
  return (
    <span class="thumbnail" aria-hidden="true" data-kind={kind ? STAND_INS[kind] : standIn}>
      <img key={file} ref={image} alt="" />
    </span>
  );
}
