import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { foldName } from '../../core/card/names';
import { channelOf, conditionOf, CONDITIONS, type Condition } from '../../core/fleet/condition';
import type { PlayerView } from '../../core/fleet/messages';
import { ask, type Fleet } from './connection';
import { EnrolDialog } from './enrol-dialog';
import { ago } from './parts';
import { PlayerDialog } from './player-dialog';
import { PlayerTile } from './player-tile';

/** More come as the list is scrolled, so a large fleet opens as fast as a small one. */
const AT_A_TIME = 60;
const LOOK_EVERY_MS = 1500;
const MOST_LOOKED_AT = 100;
const WORDS: Record<Condition, string> = {
  dark: 'dark',
  problems: 'in trouble',
  playing: 'playing',
  off: 'off',
};

function tellWhatIsInView(list: HTMLElement | null): void {
  const names = [...(list?.querySelectorAll<HTMLElement>('[data-name]') ?? [])].flatMap((tile) => {
    const { top, bottom } = tile.getBoundingClientRect();
    return bottom > 0 && top < innerHeight ? (tile.dataset.name ?? []) : [];
  });
  if (names.length && !document.hidden)
    ask('look', { names: names.slice(0, MOST_LOOKED_AT) }).catch(() => undefined);
}

const describeSeen = ({ seenAt }: PlayerView, now: number): string =>
  seenAt === null ? 'Never seen' : `Seen ${ago(seenAt, now)}`;

export function PlayersView({ fleet }: { fleet: Fleet }): VNode {
  const { players, now } = fleet;
  const [sought, setSought] = useState('');
  const [only, setOnly] = useState<Condition>();
  const [most, setMost] = useState(AT_A_TIME);
  const [opened, setOpened] = useState<string>();
  const [isEnrolling, setEnrolling] = useState(false);
  const [list, end] = [useRef<HTMLUListElement>(null), useRef<HTMLDivElement>(null)];
  useEffect(() => {
    const timer = setInterval(() => tellWhatIsInView(list.current), LOOK_EVERY_MS);
    tellWhatIsInView(list.current);
    return () => clearInterval(timer);
  }, []);

  const holdsText = ({ name, health }: PlayerView): boolean =>
    foldName(`${name} ${channelOf(health) ?? ''} ${health.playing ?? ''}`).includes(foldName(sought.trim()));
  const found = players.filter(
    (player) => (!only || conditionOf(player) === only) && (!sought || holdsText(player)),
  );
  const hasMore = found.length > most;
  useEffect(() => {
    const observer = new IntersectionObserver(
      (seen) => seen.some((one) => one.isIntersecting) && setMost(most + AT_A_TIME),
      { rootMargin: '600px' },
    );
    if (hasMore && end.current) observer.observe(end.current);
    return () => observer.disconnect();
  }, [most, hasMore]);
  const player = players.find(({ name }) => name === opened);
  return (
    <>
      <div class="toolbar">
        <div class="row" role="group" aria-label="Show only">
          {CONDITIONS.map((one) => {
            const count = players.filter((each) => conditionOf(each) === one).length;
            return (
              <button
                key={one}
                class={`figure ${count ? one : ''}`}
                aria-pressed={one === only}
                onClick={() => setOnly(one === only ? undefined : one)}
              >
                <b>{count.toLocaleString('en')}</b> {WORDS[one]}
              </button>
            );
          })}
        </div>
        <span class="spacer" />
        <input
          type="search"
          aria-label="Find a player"
          placeholder="Find a player"
          onInput={({ currentTarget }) => setSought(currentTarget.value)}
        />
        <button class="primary" onClick={() => setEnrolling(true)}>
          Add a player
        </button>
      </div>
      <ul class="tiles" ref={list} aria-label="Players">
        {found.slice(0, most).map((one) => (
          <PlayerTile key={one.name} player={one} seen={describeSeen(one, now)} open={setOpened} />
        ))}
      </ul>
      <div ref={end} />
      {!found.length && (
        <p class="empty">
          {players.length
            ? 'No player is like that.'
            : 'No player has joined yet. Add a channel for the content, and then add a player.'}
        </p>
      )}
      {player && <PlayerDialog player={player} close={() => setOpened(undefined)} />}
      {isEnrolling && <EnrolDialog fleet={fleet} close={() => setEnrolling(false)} />}
    </>
  );
}
