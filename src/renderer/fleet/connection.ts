import { useEffect, useState } from 'preact/hooks';
import { compareNames } from '../../core/card/names';
import { conditionOf, CONDITIONS } from '../../core/fleet/condition';
import type { Answer, Asked, FleetRequest, FleetState, PlayerView } from '../../core/fleet/messages';

const ASK_EVERY_MS = 1000;
const NO_ANSWER = 'The fleet does not answer. What is shown may be old.';

class NeedsLogIn extends Error {}

export const refusalIn = (text: string): string => (JSON.parse(text) as { error: string }).error;

async function post(name: string, body: object): Promise<unknown> {
  const options = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  };
  const response = await fetch(`api/${name}`, options).catch(() => {
    throw new Error(NO_ANSWER);
  });
  if (response.ok) return response.json();
  throw new (response.status === 401 ? NeedsLogIn : Error)(refusalIn(await response.text()));
}

export interface Fleet extends Pick<FleetState, 'name' | 'now' | 'channels' | 'trouble'> {
  /** The dark ones first. One that has not changed stays the same object. */
  players: PlayerView[];
}

let known: Fleet | 'needs log-in' | undefined;
let changed: ((now: typeof known) => void) | undefined;
let edition = '';
const byName = new Map<string, PlayerView>();
let inNameOrder: string[] = [];

function take({ players, isWhole, edition: told, ...rest }: FleetState): Fleet {
  edition = told;
  if (isWhole) byName.clear();
  for (const player of players) byName.set(player.name, player);
  if (isWhole || inNameOrder.length !== byName.size) inNameOrder = [...byName.keys()].sort(compareNames);
  const all = inNameOrder.flatMap((name) => byName.get(name) ?? []);
  return {
    ...rest,
    players: CONDITIONS.flatMap((one) => all.filter((player) => conditionOf(player) === one)),
  };
}

let refreshing = Promise.resolve();

function refresh(): Promise<void> {
  return (refreshing = refreshing.then(async () => {
    try {
      known = take((await post('state', { since: edition })) as FleetState);
    } catch (thrown) {
      if (thrown instanceof NeedsLogIn) known = 'needs log-in';
      else if (typeof known === 'object') known = { ...known, trouble: NO_ANSWER };
    }
    changed?.(known);
  }));
}

/** Throws the fleet's own refusal. */
export const ask = <Name extends FleetRequest>(name: Name, asked: Asked<Name>): Promise<Answer<Name>> =>
  post(name, asked) as Promise<Answer<Name>>;

/** As `ask`, and the page has caught up when it resolves. */
export async function change<Name extends FleetRequest>(
  name: Name,
  asked: Asked<Name>,
): Promise<Answer<Name>> {
  const answer = await ask(name, asked);
  await refresh();
  return answer;
}

export const logIn = (password: string): Promise<void> => post('log-in', { password }).then(refresh);

async function follow(): Promise<never> {
  for (;;) {
    if (!known || (known !== 'needs log-in' && !document.hidden)) await refresh();
    await new Promise((resolve) => setTimeout(resolve, ASK_EVERY_MS));
  }
}
void follow();

export function useFleet(): typeof known {
  const [now, setNow] = useState(known);
  useEffect(() => (changed = setNow)(known), []);
  return now;
}
