/** HTML that is safe to write out. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = string | number | Markup | Markup[];

const asHtml = (part: Part): string => {
  if (Array.isArray(part)) return part.map(asHtml).join('');
  if (part instanceof Markup) return part.text;
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
};

/** A template in which whatever is filled in stays text, unless it is markup itself. */
export function markup(pieces: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(pieces.map((piece, index) => piece + asHtml(parts[index] ?? '')).join(''));
}
