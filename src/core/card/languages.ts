/** Those that may be named in words. Any other is named by its code. */
const NAMED =
  'ar bg ca cs cy da de el en es et eu fa fi fr ga gd he hi hr hu id is it ja ko lt lv mi nb nl no pl pt ro ru sk sl sr sv th tr uk vi zh'.split(
    ' ',
  );

const nameIn = (speaker: string, code: string): string | undefined =>
  new Intl.DisplayNames([speaker], { type: 'language', fallback: 'none' }).of(code);

/** `ger`, `deu` and `DE` are all `de`. Undefined if it is no language's code. */
export function languageOfCode(text: string): string | undefined {
  if (!/^[a-z]{2,3}([-_]([a-z]{2}|[a-z]{4}|\d{3}))?$/i.test(text)) return undefined;
  const code = new Intl.Locale(text.replace('_', '-')).baseName.toLowerCase();
  return !code.startsWith('und') && nameIn('en', code) ? code : undefined;
}

/** Takes a code, or the language's name in English or in itself. */
export function parseLanguage(text: string): string | undefined {
  const name = text.toLowerCase();
  if (name === 'chinese traditional') return 'zh-hant';
  const isNamed = (code: string): boolean =>
    ['en', code].some((speaker) => nameIn(speaker, code)?.toLowerCase() === name);
  return languageOfCode(text) ?? NAMED.find(isNamed);
}

/** As those who speak it write it. */
export function ownNameOf(code: string): string {
  const name = nameIn(code, code) ?? code;
  return name.charAt(0).toLocaleUpperCase(code) + name.slice(1);
}

/** A region, as in `pt-br`, counts only if both have one. */
export function isSameLanguage(wanted: string, tag = ''): boolean {
  const code = languageOfCode(tag) ?? '';
  return wanted.includes('-') && code.includes('-')
    ? wanted === code
    : wanted.split('-')[0] === code.split('-')[0];
}
