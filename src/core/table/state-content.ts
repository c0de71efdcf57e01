import { findMedia } from '../card/folder-media';
import { extensionOf, isAddress, isIndexPage, kindByName } from '../card/names';
import { explainOtherKind } from '../card/other-kinds';
import { unquoted } from '../card/pasted-path';
import { didYouMean } from '../card/suggest';
import { isSoundOnly } from '../media-kinds';
import { linesFor } from '../playlist/bare-folder';
import { loadPlaylist, showOfPlaylist } from '../playlist/load';
import type { PlaylistShow } from '../playlist/playlist';
import { error, quote, reportAt, warning, type Finding, type Place } from '../problem';
import type { Loading } from '../show/contents';
import { parseRegistryContent } from '../show/registry';
import { FIRST_LAYER } from '../stage/layers';
import type { Languages } from './languages';
import type { State } from './table';

type StateContent = Pick<State, 'kind' | 'content' | 'playlist'>;

const isHeardOnly = ({ kind, playlist }: StateContent): boolean =>
  playlist
    ? !playlist.showsText &&
      [...playlist.uses.keys()].every((file) => isSoundOnly({ kind: kindByName(file) }))
    : isSoundOnly({ kind });

/** Finds what the name of a state stands for. */
export class ContentReader {
  constructor(
    private readonly loading: Loading,
    private readonly languages: Languages,
  ) {}

  async read(name: string, layer: number, place: Place): Promise<StateContent> {
    const report = reportAt(place, this.loading.problems);
    const found = await this.find(name, place);
    if (layer !== FIRST_LAYER && found.kind !== 'nothing' && !isHeardOnly(found)) {
      const message = `only the first table has the screen, so ${quote(name)} is not shown. Move it above NEXT, or name a sound file.`;
      report(error('no-screen', message));
      return { kind: found.kind, content: null };
    }
    const { finding, ...content } = found;
    if (finding) report(finding);
    return content;
  }

  private async find(name: string, place: Place): Promise<StateContent & { finding?: Finding }> {
    const { loading } = this;
    const { files, problems } = loading;
    const registry = parseRegistryContent(name);
    if (registry) return { kind: 'registry', content: registry };
    const isPlaylist = extensionOf(unquoted(name)) === 'bsp' && !isAddress(name);
    const kind = isPlaylist ? 'playlist' : kindByName(unquoted(name));
    const lookup = kind && (await files.findPlayable(name));
    const file =
      lookup?.found === 'file'
        ? lookup.file
        : kind && (await this.languages.find(unquoted(name), files, false));
    if (file && isPlaylist) return ofPlaylist(await loadPlaylist(file, loading));
    if (file && kind && extensionOf(file) !== 'pdf') return { kind, content: { file } };

    const named = file ? [file] : name ? await findMedia(name, files) : undefined;
    const [first] = named ?? [];
    if (first && named?.length === 1 && isIndexPage(first)) return { kind: 'page', content: { file: first } };
    if (first && named) {
      const lines = await linesFor(
        named.map((one) => [one, place]),
        loading,
      );
      return ofPlaylist(showOfPlaylist(lines, problems));
    }
    if (kind && lookup) return { kind, content: null, finding: await files.explain(name, lookup) };
    return { kind: 'nothing', content: null, finding: await this.explainNothing(name, named !== undefined) };
  }

  private async explainNothing(name: string, isFolder: boolean): Promise<Finding> {
    const fix = isFolder
      ? 'Copy some into the folder.'
      : (explainOtherKind(name) ??
        didYouMean(
          await this.loading.files.suggest(name),
          'If it should start something, name a media file.',
        ));
    const fault = isFolder ? 'holds no' : 'is not a';
    return warning(
      'not-media',
      `${quote(name)} ${fault} picture, video or sound, so this state starts nothing. ${fix}`,
    );
  }
}

function ofPlaylist(playlist: PlaylistShow | null): StateContent {
  if (!playlist) return { kind: 'playlist', content: null };
  const file = [...playlist.uses.keys()].find((one) => !playlist.overlays.has(one));
  return { kind: 'playlist', content: file ? { file } : { isPlain: true }, playlist };
}
