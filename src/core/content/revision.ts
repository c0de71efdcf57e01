import * as z from 'zod/mini';

export const CONTENT_FORMAT = 1;

const count = z.int().check(z.gte(0));

/** What is signed of one published state of a card. Paths have forward slashes. */
export const revisionSchema = z.object({
  format: z.literal(CONTENT_FORMAT),
  revision: z.int().check(z.gte(1)),
  name: z.string(),
  publishedAt: z.string(),
  /** A local time, such as 2031-12-22T10:00, before which it does not play. */
  from: z.optional(z.string().check(z.regex(/^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/))),
  /** The revision that it took the place of, which plays until then. */
  before: z.optional(count),
  folders: z.array(z.string()),
  files: z.array(
    z.object({
      path: z.string(),
      bytes: count,
      sha256: z.string().check(z.regex(/^[\da-f]{64}$/)),
      modifiedMs: z.number(),
    }),
  ),
});
export type Revision = z.infer<typeof revisionSchema>;
export type RevisionFile = Revision['files'][0];

export const isDue = ({ from }: Pick<Revision, 'from'>, wallTime: number): boolean =>
  from === undefined || new Date(from).getTime() <= wallTime;

export const bytesOf = (files: { bytes: number }[]): number =>
  files.reduce((sum, { bytes }) => sum + bytes, 0);

/** On any system. */
export const leavesCard = (path: string): boolean =>
  /^[a-z]:|[\\\p{Cc}]/iu.test(path) || path.split('/').some((part) => /^[. ]*$/.test(part));

/** Windows would take it for a device or another file, or refuse it. */
export const isBadOnWindows = (path: string): boolean =>
  path.split('/').some((part) => /[<>:"|?*]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i.test(part));

export const pathsOf = ({ folders, files }: { folders: string[]; files: { path: string }[] }): string[] => [
  ...folders,
  ...files.map(({ path }) => path),
];
