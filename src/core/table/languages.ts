import type { CardFiles } from '../card/card-files';
import { extensionOf, isAddress, isStream, kindByName, splitPart, withoutExtension } from '../card/names';
import { isClip } from '../media-kinds';
import { addContent, addOverlay, type Contents } from '../show/contents';
import type { Drawing } from '../show/drawings';
import type { Choice, Effect } from '../show/program';
import { MUSIC_LAYER } from '../stage/layers';

/** A table's languages, and the files that stand in for the plain ones in each. */
export class Languages {
  /** By plain file, and then by language. */
  private readonly standIns = new Map<string, Map<string, string>>();

  constructor(readonly codes: string[]) {}

  /** Finds the stand-ins of a name. Gives the first of them, which does for a plain file that is not there. */
  async find(name: string, files: CardFiles, isThere: boolean): Promise<string | undefined> {
    const { file } = splitPart(name);
    const found = new Map<string, string>();
    for (const code of isAddress(name) ? [] : this.codes) {
      const standIn = `${withoutExtension(file)}.${code}.${extensionOf(file)}${name.slice(file.length)}`;
      const lookup = await files.findPlayable(standIn);
      if (lookup.found === 'file') found.set(code, lookup.file);
    }
    const [first] = found.values();
    if (first !== undefined) this.standIns.set(isThere ? name : first, found);
    return first;
  }

  /** Adds what each language plays to all that a table uses. */
  async addTo(contents: Contents, files: CardFiles): Promise<void> {
    for (const name of this.codes.length ? [...contents.uses.keys(), ...contents.extras] : []) {
      if (!this.standIns.has(name)) await this.find(name, files, true);
      const place = contents.uses.get(name);
      for (const file of this.codes.map((code) => this.fileIn(code, name)))
        if (!place) contents.extras.add(file);
        else if (contents.overlays.has(name)) addOverlay(contents, file, place);
        else addContent(contents, { file }, place);
    }
  }

  /** The effect with its files as they are in that language. */
  translate(effect: Effect, code: string): Effect {
    const fileOf = <Name extends string | null>(name: Name): Name =>
      (name && this.fileIn(code, name)) as Name;
    const choiceOf = <One extends Choice>(one: One): One =>
      'file' in one.content ? { ...one, content: { file: fileOf(one.content.file) } } : one;
    switch (effect.type) {
      case 'play':
        if (effect.layer === MUSIC_LAYER) return effect;
        return { ...effect, cue: choiceOf(effect.cue), forecast: effect.forecast.map(choiceOf) };
      case 'preload':
        return { ...effect, choices: effect.choices.map(choiceOf) };
      case 'layout': {
        const regions = effect.regions.map(({ shape, rollover }) => ({
          shape,
          rollover: rollover && { ...rollover, on: fileOf(rollover.on), off: fileOf(rollover.off) },
        }));
        return { ...effect, regions };
      }
      case 'draw':
        return { ...effect, drawing: effect.drawing && withFiles(effect.drawing, fileOf) };
      default:
        return effect;
    }
  }

  private fileIn(code: string, name: string): string {
    const file = this.standIns.get(name)?.get(code) ?? name;
    return isClip({ kind: kindByName(file) }) && !isStream(file) ? `${file}#${code}` : file;
  }
}

function withFiles(drawing: Drawing, fileOf: (name: string) => string): Drawing {
  if ('file' in drawing) return { ...drawing, file: fileOf(drawing.file) };
  if (!('words' in drawing && 'file' in drawing.words)) return drawing;
  return { ...drawing, words: { file: fileOf(drawing.words.file) } };
}
