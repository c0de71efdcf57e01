/** A drive, a network share, or where macOS and Linux put volumes and people's files. */
const FROM_ELSEWHERE = /^([a-z]:[/\\]|\\\\|\/(Volumes|media|run\/media|mnt|Users|home)\/)/i;

export const unquoted = (text: string): string => /^["“”„'‘’](.+)["“”'‘’]$/.exec(text)?.[1] ?? text;

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** What a path that was copied from a file manager may be on the card, longest first. */
export function pathsMeantBy(pasted: string): string[] {
  const bare = unquoted(pasted);
  const isAddress = /^file:\/\//i.test(bare);
  const path = isAddress ? percentDecoded(bare.slice('file://'.length)) : bare;
  if (!isAddress && !FROM_ELSEWHERE.test(path)) return path === pasted ? [] : [path];
  const parts = path.split(/[/\\]/).filter(Boolean);
  return parts.map((_, from) => parts.slice(from).join('/'));
}
