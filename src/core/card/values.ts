import type { Colour } from './look';

// Each parser gives undefined for text that is not a value of its kind.

/** Takes a decimal comma too, except where it could separate thousands, as in 1,500. */
export function parseNumber(text: string): number | undefined {
  if (!/^[+-]?(\d+([.,]\d*)?|[.,]\d+)$/.test(text) || /^[+-]?[1-9]\d{0,2},\d{3}$/.test(text))
    return undefined;
  const value = Number(text.replace(',', '.'));
  return Number.isFinite(value) ? value : undefined;
}

export function parseWhole(text: string, most = Infinity): number | undefined {
  const value = parseNumber(text);
  return value !== undefined && Number.isInteger(value) && value >= 0 && value <= most ? value : undefined;
}

export function parseDurationMs(text: string, unitMs: number): number | undefined {
  const value = parseNumber(text);
  return value === undefined || value < 0 ? undefined : Math.round(value * unitMs);
}

/** A length of time as people write it: `8`, `8s`, `2 minutes`, `1:30` or `1:02:30`. */
export function parseSecondsAsMs(text: string): number | undefined {
  const [, number, unit] = /^(.*\d) ?(s|secs?|seconds?|mins?|minutes?)$/i.exec(text) ?? [];
  if (number && unit) return parseDurationMs(number, /^m/i.test(unit) ? 60_000 : 1000);
  const [, hours = '0', minutes, seconds] = /^(?:(\d+):)?(\d+):([0-5]?\d(?:[.,]\d+)?)$/.exec(text) ?? [];
  if (!minutes || !seconds) return parseDurationMs(text, 1000);
  return Math.round(((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds.replace(',', '.'))) * 1000);
}

/** `red:green:blue`, perhaps with `:alpha`, or `#RRGGBB`. */
export function parseColour(text: string): Colour | undefined {
  const hex = /^#?([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(text)?.slice(1);
  const parts =
    hex?.map((pair) => parseInt(pair, 16)) ?? text.split(':').map((part) => parseWhole(part.trim(), 255));
  const [red, green, blue, alpha = 255] = parts;
  if (red === undefined || green === undefined || blue === undefined) return undefined;
  return parts.length > 4 || parts.includes(undefined) ? undefined : [red, green, blue, alpha];
}

export const ALL_LIGHTS: readonly number[] = [0, 1, 2, 3, 4, 5, 6, 7];
export const otherLights = (lights: readonly number[]): number[] =>
  ALL_LIGHTS.filter((light) => !lights.includes(light));

export const LAST_BUTTON = 12;

/** Playlists number the six LEDs 17 to 22; tables number them from 0. Both work everywhere. */
export function parseLight(text: string): number | undefined {
  const number = parseWhole(text, 22);
  if (number === undefined || ALL_LIGHTS.includes(number)) return number;
  return number >= 17 ? number - 17 : undefined;
}

/** Only four numbers will do, so that no name is ever looked up. */
export function parseAddress(text: string): string | undefined {
  const parts = text.split('.').map((part) => parseWhole(part, 255));
  return parts.length === 4 && !parts.includes(undefined) ? parts.join('.') : undefined;
}

/** Data bits, parity and stop bits, such as 8N1. */
export const parseSerialMode = (text: string): string | undefined =>
  /^[5-8][NEO][12]$/.exec(text.toUpperCase())?.[0];
