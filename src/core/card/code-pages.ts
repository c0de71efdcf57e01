/** As the detector names them, and as Windows saves them. */
const WINDOWS_TWINS = new Map(
  Object.entries({
    'iso-8859-1': 'windows-1252',
    'iso-8859-2': 'windows-1250',
    'iso-8859-7': 'windows-1253',
    'iso-8859-8': 'windows-1255',
    'iso-8859-9': 'windows-1254',
  }),
);
const USUAL = 'windows-1252';
/** A reading that is this near the best, by the detector's confidence, leaves a doubt. */
const LEAST_LEAD = 1.3;

/** What a wrong code page makes of words. Each is rare in real text. */
const ODDITIES = [
  /[\ufffd\p{Cc}\p{Co}\u2500-\u259f\uff61-\uff9f]/gu,
  /(?<=\p{L})[^\p{L}\p{M}\p{ASCII}’‘–—…·、。，！？：；「」\u00a0](?=\p{L})/gu,
  /(?<=\p{Ll})(?!\p{ASCII})\p{Lu}/gu,
  /(?<=[a-z])(?!\p{Script=Latin})\p{L}|(?!\p{Script=Latin})\p{L}(?=[a-z])/gu,
  /(?<=[À-ɏ]{3})[À-ɏ]/gu,
];

function decode(bytes: Uint8Array, name: string): string | undefined {
  try {
    // Without `stream`, some versions of Node decode Windows-1252 as Latin-1.
    return new TextDecoder(name).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

/** Guesses the code page of words that are not UTF-8. The detector knows languages, but needs more text than a short film has. */
export async function guessCodePage(words: Uint8Array): Promise<{ name: string; isDoubtful: boolean }> {
  const { analyse } = await import('chardet');
  const readings = [...analyse(words), { name: USUAL, confidence: 0 }]
    .filter(({ name }) => !/^(utf|ascii|iso-2022)/i.test(name))
    .flatMap(({ name: detected, confidence }) => {
      const own = detected.toLowerCase();
      return [...new Set([WINDOWS_TWINS.get(own) ?? own, own])].flatMap((name) => {
        const text = decode(words, name);
        const oddities = ODDITIES.reduce(
          (sum, pattern) => sum + (text?.replace(/\s/g, ' ').match(pattern)?.length ?? 0),
          0,
        );
        return text === undefined ? [] : { name, text, oddities, confidence };
      });
    })
    .sort((a, b) => a.oddities - b.oddities || b.confidence - a.confidence);
  const [best] = readings;
  const rival = readings.find(({ text, oddities }) => text !== best?.text && oddities === best?.oddities);
  const isDoubtful =
    best !== undefined && rival !== undefined && best.confidence < LEAST_LEAD * rival.confidence + 1;
  return { name: best?.name ?? USUAL, isDoubtful };
}
