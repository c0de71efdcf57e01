/** Undefined if it is not JSON. Notepad may have put a byte-order mark first. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    return undefined;
  }
}
