/**
 * Runs `work` when it is first wanted, and keeps its result. A failure is not kept: while a machine starts, a program
 * can be too slow to answer, and that must not count for months.
 */
export function keepSuccess<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let kept: Promise<Result> | undefined;
  return () =>
    (kept ??= work().catch((thrown: unknown) => {
      kept = undefined;
      throw thrown;
    }));
}
