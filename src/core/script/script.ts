import type { Problem } from '../problem';
import type { Contents } from '../show/contents';
import type { Source } from './machine/routine';

/** A script as a show. */
export interface Script extends Contents {
  kind: 'script';
  /** With none, there is only the prompt. */
  source: Source | null;
  /** It is then read again at each start. The boot script is not. */
  isOnCard: boolean;
  /** Media that it may play, beside what it plainly `uses`. */
  likely: string[];
  /** Names in it that are no file, and have been reported. */
  missing: Set<string>;
  /** For `check`. The log tells of these only when they are reached. */
  remarks: Problem[];
  /** What its compiler has left for its first run to take over. */
  compiled: unknown;
}
