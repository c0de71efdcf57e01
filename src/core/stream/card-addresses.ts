import type { CardFiles, Lookup } from '../card/card-files';
import { isStream } from '../card/names';
import { percentDecoded } from '../card/pasted-path';
import { isManifest, readManifest } from './manifest';

/** Whether it names a place of its own, as `https:` and `file:` do, and not one on the card, as `sd:` does. */
const hasScheme = (address: string): boolean => /^(?!(cf|ata|sd|usb\d?):)[a-z][\w+.-]*:/i.test(address);

/** The path, as a card would write it, of an address in the playlist `from`. */
function pathBeside(from: string, address: string): string {
  return /^([/\\]|\w+:)/.test(address) ? address : from.replace(/[^/]*$/, '') + address;
}

/** An address should be percent-encoded, but most tools write a file's name as it is. */
export async function findBeside(from: string, address: string, files: CardFiles): Promise<Lookup> {
  if (hasScheme(address)) return { found: 'outside' };
  const lookup = await files.find(pathBeside(from, address));
  return lookup.found === 'nothing'
    ? files.find(pathBeside(from, percentDecoded(address.replace(/[?#].*/, ''))))
    : lookup;
}

/** Of these files, the lists that are no HLS, and those that only serve a stream among them. */
export async function sortOutStreams(
  names: string[],
  files: CardFiles,
): Promise<{ notHls: string[]; parts: Set<string> }> {
  const [notHls, parts] = [[] as string[], new Set<string>()];
  const lists = new Set(names.filter(isStream));
  for (const name of lists) {
    const lines = await files.lines(name);
    if (!Array.isArray(lines)) continue;
    if (!isManifest(lines)) {
      if (names.includes(name)) notHls.push(name);
      continue;
    }
    const manifest = readManifest(lines);
    for (const address of [...manifest.playlists, ...manifest.parts]) {
      const lookup = await findBeside(name, address, files);
      if (lookup.found !== 'file' || lookup.file === name) continue;
      parts.add(lookup.file);
      if (isStream(lookup.file)) lists.add(lookup.file);
    }
  }
  return { notHls, parts };
}
