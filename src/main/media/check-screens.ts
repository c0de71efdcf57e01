import { checkCard, type CheckReport } from '../../core/check/check-card';
import { compareScreens, inFolder } from '../../core/check/compare-screens';
import type { Problem } from '../../core/problem';
import { preferencesOf, type Settings } from '../settings/settings-table';
import type { OpenCard } from './open-card';

/** Checks a card, or each of its screens and how they go together. `now` is a minute on the clock face. */
export async function checkScreens(
  cards: [OpenCard, ...OpenCard[]],
  now: number,
  settings: Settings,
): Promise<CheckReport & { screens?: Pick<OpenCard, 'screen' | 'folder' | 'plays'>[] }> {
  if (!cards[0].screen) return checkCard(cards[0], now, preferencesOf(settings));
  const problems: Problem[] = [];
  for (const card of cards)
    problems.push(
      ...(await checkCard(card, now, preferencesOf(settings))).problems.map((one) => inFolder(one, card)),
    );
  if (settings['sync.together']) problems.push(...(await compareScreens(cards)));
  return {
    plays: 'screens',
    screens: cards.map(({ screen, folder, plays }) => ({ screen, folder, plays })),
    problems,
  };
}
