import { path } from '../functions/file-functions';
import { keysOf, type Keys } from '../machine/containers';
import { native, text, whole, type Native } from '../machine/native';
import { objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import type { Value } from '../values/values';
import { block } from './byte-array';
import { EVENT_METHODS, ScriptEvent } from './events';
import { percentDecoded } from './url-transfer';
import { WEB_VISITS, type Request, type ResponseBody } from './web-visits';

const MOST_HEADERS = 100;

export class HttpEvent extends ScriptEvent {
  readonly responseHeaders: [string, string][] = [];
  response: ResponseBody = { bytes: '' };

  constructor(
    readonly runtime: ScriptRuntime,
    readonly request: Request,
    /** `body`, `file` or `form`. */
    fields: Record<string, Value>,
    { identity, userData }: { identity: number; userData: Value },
  ) {
    super('roHttpEvent', { fields }, { identity, card: runtime.card }, userData);
  }

  get parameters(): Keys {
    const keys = keysOf({});
    for (const pair of /\?(.*)/s.exec(this.request.url)?.[1]?.split('&') ?? []) {
      const [name = '', ...value] = pair.split('=').map((part) => percentDecoded(part.replaceAll('+', ' ')));
      if (name) keys.set(name, value.join('='));
    }
    return keys;
  }
}

const METHODS: Native<HttpEvent>[] = [
  native('GetMethod()', [], 'Such as "GET".', ({ request }) => request.method),
  native('GetUrl()', [], 'The path that was asked for, with its query.', ({ request }) => request.url),
  native('GetRequestParam(name)', [text], 'A value of the query, or "".', (self, name) =>
    text(self.parameters.get(name) ?? ''),
  ),
  native('GetRequestParams()', [], 'An associative array of all of them.', (self) => self.parameters),
  native('GetRequestHeader(name)', [text], 'A header, or "".', ({ request }, name) =>
    text(keysOf(request.headers).get(name) ?? ''),
  ),
  native('GetRequestHeaders()', [], 'An associative array of all of them.', ({ request }) =>
    keysOf(request.headers),
  ),
  native(
    'GetRequestBodyString()',
    [],
    'The body, for a handler that takes it as a string.',
    ({ content }) => content.fields?.body ?? '',
  ),
  native(
    'GetRequestBodyFile()',
    [],
    'The file that the body was written to.',
    ({ content }) => content.fields?.file ?? '',
  ),
  native(
    'GetFormData()',
    [],
    "An associative array of a form's fields.",
    ({ content }) => content.fields?.form ?? keysOf({}),
  ),
  native(
    'SetResponseBodyString(s)',
    [block],
    'Sets the answer.',
    (self, bytes) => void (self.response = { bytes }),
  ),
  native(
    'SetResponseBodyFile(path)',
    [path],
    'Sets a file of the card as the answer.',
    (self, file) => void (self.response = { file }),
  ),
  native(
    'AddResponseHeader(name, s)',
    [text, text],
    'Adds a header to the answer.',
    ({ responseHeaders }, name, value) =>
      responseHeaders.length < MOST_HEADERS && responseHeaders.push([name, value]) > 0,
  ),
  native(
    'SendResponse(status)',
    [whole],
    'Sends the answer. After 30 s it is too late.',
    async ({ runtime, request, responseHeaders, response }, status) => {
      await runtime.card.flush();
      return WEB_VISITS.of(runtime).respond(request.id, status, responseHeaders, response);
    },
  ),
];

export const HTTP_EVENT = objectClass<HttpEvent>('roHttpEvent', {
  help: "A request that roHttpServer leaves to the script. Its user data is the handler's.",
  methods: METHODS,
  shares: [EVENT_METHODS],
});
