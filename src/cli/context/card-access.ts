import type { Problem } from '../../core/problem';
import { MediaEngine } from '../../main/media/media-engine';
import { openCard, type OpenCard } from '../../main/media/open-card';
import { scriptLoadingOf } from '../../main/settings/settings-table';
import { problemLine, type Context } from './context';

/** The machine's problems go to standard error, apart from the card's. Each is told once. */
export function engineFor({ dataDir, store }: Context): MediaEngine {
  const told = new Set<string>();
  const tell = (problem: Problem): void => {
    const line = problemLine(problem);
    if (!told.has(line)) console.error(line);
    told.add(line);
  };
  store.problems.forEach(tell);
  return new MediaEngine(dataDir, () => store.current, tell);
}

/** A card as a command looks at it, with the operator's settings for scripts. */
export function openCardFor(
  context: Context,
  root: string,
  { writesNothing = false, ...options }: Parameters<typeof openCard>[2] & { writesNothing?: boolean } = {},
): Promise<OpenCard> {
  const engine = engineFor(context);
  engine.known.isReadOnly = writesNothing;
  return openCard(root, engine, { ...options, scripts: scriptLoadingOf(context.store.current) });
}
