import * as z from 'zod/mini';
import type { PageOptions } from '../card/look';
import { LIMITS } from '../limits';

// What passes between the player, the stage, and the agent that Vitrine runs in every web page.

const text = z.string().check(z.maxLength(LIMITS.messageBytes));
const share = z.number().check(z.minimum(0), z.maximum(1));

/** What a page has for its show. */
export const pageWord = z.discriminatedUnion('type', [
  z.object({ type: z.literal(['send', 'count']), text }),
  /** It wants to hear of buttons and messages. */
  z.object({ type: z.literal('listen') }),
  /** For a script, as JSON. */
  z.object({ type: z.literal('post'), text: z.string().check(z.maxLength(4 * LIMITS.messageBytes)) }),
  /** It was kept from going to an address, from opening it in a window, or from loading a part of itself from there. */
  z.object({ type: z.literal('refused'), text, as: z.literal(['page', 'window', 'part']) }),
]);
export type PageWord = z.infer<typeof pageWord>;

/** A page can forge any of these. */
const fromPage = z.discriminatedUnion('type', [
  /** `hello` begins each document. */
  z.object({ type: z.literal(['hello', 'drawn', 'alive']) }),
  z.object({ type: z.literal('activity') }),
  z.object({ type: z.literal('failed'), reason: text }),
  /** In shares of its width and height. */
  z.object({ type: z.literal('press'), x: share, y: share }),
  z.object({ type: z.literal('key'), key: text, code: text, isOperatorChord: z.boolean() }),
  /** A visitor has chosen a text field, with its middle at `y`, or has left it. */
  z.object({
    type: z.literal('field'),
    field: z.nullable(z.object({ keys: z.literal(['text', 'email', 'digits']), y: share, language: text })),
  }),
  z.object({ type: z.literal('word'), word: pageWord }),
]);
export type FromPage = z.infer<typeof fromPage>;
export type TextFieldInPage = NonNullable<Extract<FromPage, { type: 'field' }>['field']>;

export const parseFromPage = (message: unknown): FromPage | undefined => fromPage.safeParse(message).data;

/** What `vitrine.on` hears. */
export type PageInput = { type: 'button'; button: number } | { type: 'serial' | 'udp' | 'osc'; text: string };

/** What a show has for a page. `post` is a script's message, as JSON, and `run` its code. */
export type WordToPage = { type: 'input'; input: PageInput } | { type: 'post' | 'run'; text: string };

export type ToPage =
  | WordToPage
  | { type: 'ping' }
  /** Until it `isOn`, it only waits for its turn. */
  | { type: 'state'; isOn: boolean; gain: number; hasScrollbars: boolean }
  /** From the keyboard on the screen: a character, `Backspace` or `Enter`. */
  | { type: 'type'; key: string }
  /** From a touch panel that the player reads itself. */
  | { type: 'tap'; x: number; y: number }
  | { type: 'font'; bytes: ArrayBuffer };

/** The two directions share a window's messages with the page's own. */
export interface PageEnvelope {
  vitrineUp?: unknown;
  vitrineDown?: ToPage;
}

/** How the stage is to open a page, this once. */
export interface PageVisit {
  url: string;
  /** The origins that it may go to, each with the one that it is served from. */
  origins: Record<string, string>;
  /** Under Electron, what lets a webview in. */
  ticket?: string;
}

/** What the agent knows before the page's first line has run. */
export interface AgentSetup {
  /** The origin that it began at, which it may go back to. */
  home: string;
  origins: PageVisit['origins'];
  options?: PageOptions | undefined;
}
