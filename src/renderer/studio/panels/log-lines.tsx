import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { describeEvent } from '../../../core/events';
import type { Logged } from '../../../core/studio/messages';

const NEAR_END = 30;

interface Props {
  label: string;
  lines: Logged[];
  whenEmpty: string;
  describe?: (line: Logged) => string;
}

const asLogged = (line: Logged): string => (line.type === 'say' ? line.text : describeEvent(line));

/** It keeps to the newest line, unless the reader has scrolled back. */
export function LogLines({ label, lines, whenEmpty, describe = asLogged }: Props): VNode {
  const list = useRef<HTMLDivElement>(null);
  const follows = useRef(true);
  useLayoutEffect(() => {
    if (follows.current) list.current?.scrollTo(0, list.current.scrollHeight);
  }, [lines.at(-1)?.id]);
  const scrolled = ({ scrollHeight, scrollTop, clientHeight }: HTMLElement): void => {
    follows.current = scrollHeight - scrollTop - clientHeight < NEAR_END;
  };
  return (
    <div
      class="log"
      role="log"
      aria-live="off"
      aria-label={label}
      tabIndex={0}
      ref={list}
      onScroll={({ currentTarget }) => scrolled(currentTarget)}
    >
      {lines.map((line) => (
        <p key={line.id} class={line.type}>
          <time>{line.time}</time>
          <span>{describe(line)}</span>
        </p>
      ))}
      {!lines.length && <span class="quiet">{whenEmpty}</span>}
    </div>
  );
}
