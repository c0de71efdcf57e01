import type { Problem } from '../../core/problem';
import { MediaEngine } from '../../main/media/media-engine';
import { openScreens, type OpenCard, type OpenOptions } from '../../main/media/open-card';
import { scriptLoadingOf, type Settings } from '../../main/settings/settings-table';
import { problemLine, type Context } from './context';

/** The machine's problems go to standard error, apart from the card's. Each is told once. */
export function engineFor({ dataDir, store }: Context, overrides: Partial<Settings> = {}): MediaEngine {
  const told = new Set<string>();
  const tell = (problem: Problem): void => {
    const line = problemLine(problem);
    if (!told.has(line)) console.error(line);
    told.add(line);
  };
  store.problems.forEach(tell);
  const settings = { ...store.current, ...overrides };
  return new MediaEngine(dataDir, () => settings, tell);
}

/** A card, or each of its screens, as a command looks at it, with the operator's settings for scripts. */
export function openScreensFor(
  context: Context,
  root: string,
  { writesNothing = false, ...options }: OpenOptions & { writesNothing?: boolean } = {},
): Promise<[OpenCard, ...OpenCard[]]> {
  const engine = engineFor(context);
  engine.known.isReadOnly = writesNothing;
  return openScreens(root, engine, { ...options, scripts: scriptLoadingOf(context.store.current) });
}
