import { extensionOf } from '../../card/names';
import { path, words } from '../functions/file-functions';
import { leadingInteger } from '../functions/text-functions';
import { fieldOf, itemsOf, Keys, keysOf } from '../machine/containers';
import { instance, native, text, whole, type Native, type Result } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { accepted, objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { textOf } from '../values/bytes';
import { unboxed, type MaybeValue, type Value } from '../values/values';
import { HTTP_EVENT, HttpEvent } from './http-event';
import { isPort } from './networking';
import { compileRegex } from './regex';
import { Resource, SOURCE_METHODS } from './resource';
import { percentDecoded } from './url-transfer';
import { WEB_VISITS, type Request, type ResponseBody } from './web-visits';

const MOST_HANDLERS = 1000;

/** What a request's body is made into, before the script is told of it. */
type Taking = 'nothing' | 'body' | 'form' | 'file';

interface Filter {
  takes(file: string): boolean;
  type: string;
}

interface Handler {
  method: string;
  /** With `folder`, the start of the paths that it serves. */
  path: string;
  does: Taking | ResponseBody | { folder: string; filters: Filter[] };
  type: string;
  /** Each as the header Authorization has it. Undefined if anyone may ask. */
  logIns: string[] | undefined;
  userData: Value;
  uploads: string;
}

const stringIn = (options: Value, key: string): string => text(fieldOf(options, key) ?? '');

class HttpServer extends Resource {
  readonly className = 'roHttpServer';
  private handlers: Handler[] = [];

  constructor(
    runtime: ScriptRuntime,
    private readonly number: number,
  ) {
    super(runtime);
  }

  override references(): readonly MaybeValue[] {
    return [
      ...super.references(),
      ...this.handlers.flatMap(({ userData, does }) => [
        userData,
        typeof does === 'object' && 'bytes' in does ? does.bytes : null,
      ]),
    ];
  }

  add(method: string, options: Keys, does: Handler['does']): boolean {
    const passwords = fieldOf(options, 'passwords');
    const handler = {
      ...{ method, does, userData: fieldOf(options, 'user_data'), type: stringIn(options, 'content_type') },
      path: `/${(stringIn(options, 'url_path') || stringIn(options, 'url_prefix')).replace(/^\//, '')}`,
      uploads: path(stringIn(options, 'destination_directory')),
      logIns:
        passwords instanceof Keys && passwords.count
          ? passwords.contents().map((user) => `Basic ${btoa(`${user}:${text(passwords.get(user))}`)}`)
          : undefined,
    };
    const others = this.handlers.filter(
      (one) => one.method !== method || one.path !== handler.path || isFolder(one),
    );
    this.failure = others.length < MOST_HANDLERS ? '' : 'it has too many handlers';
    if (!this.failure) this.handlers = [handler, ...others];
    return !this.failure;
  }

  override hear(input: ScriptInput): void {
    const request = WEB_VISITS.newsIn(input);
    if (request?.port === this.number) this.handle(request).catch(() => this.respond(request, 500));
  }

  override destroy(): void {
    WEB_VISITS.of(this.runtime).stop(this.number);
  }

  private respond(
    { id }: Request,
    status: number,
    body: ResponseBody = { bytes: '' },
    header?: [string, string],
  ): void {
    void WEB_VISITS.of(this.runtime).respond(id, status, header?.[1] ? [header] : [], body);
  }

  private async handle(request: Request): Promise<void> {
    const asked = percentDecoded(request.url.replace(/\?.*/s, ''));
    const able = this.handlers.filter(
      ({ method }) => method === request.method || (method === 'GET' && request.method === 'HEAD'),
    );
    const handler =
      able.find((one) => one.path === asked && !isFolder(one)) ?? able.find((one) => fileFor(one, asked));
    const served = handler && fileFor(handler, asked);
    if (!handler) this.respond(request, 404);
    else if (handler.logIns && !handler.logIns.includes(request.headers.authorization ?? ''))
      this.respond(request, 401, undefined, ['WWW-Authenticate', 'Basic realm="Vitrine"']);
    else if (served) this.respond(request, 200, served, ['Content-Type', served.type]);
    else if (typeof handler.does === 'string') await this.tell(request, handler, handler.does);
    else this.respond(request, 200, handler.does as ResponseBody, ['Content-Type', handler.type]);
  }

  private async tell(request: Request, { userData, uploads }: Handler, taking: Taking): Promise<void> {
    const { runtime, identity } = this;
    const [visits, { encoding }] = [WEB_VISITS.of(runtime), runtime];
    let taken: Value = '';
    if (taking === 'body') taken = await visits.readBody(request.id);
    else if (taking === 'file')
      taken = await visits.saveBody(request.id, uploads).then((file) => file && encoding.stringOf(file));
    else if (taking === 'form') {
      const fields = (await visits.readForm(request.id))?.map((pair) =>
        pair.map((part) => encoding.stringOf(part)),
      );
      taken = fields ? keysOf(Object.fromEntries(fields) as Record<string, string>) : null;
    }
    if (taken === null || !this.port) this.respond(request, taken === null ? 413 : 503);
    else this.port.deliver(new HttpEvent(runtime, request, { [taking]: taken }, { identity, userData }));
  }
}

const isFolder = ({ does }: Handler): boolean => typeof does === 'object' && 'folder' in does;

/** The file that a folder's handler has for this path. Nothing above the folder is served. */
function fileFor(
  { does, path: start, type }: Handler,
  asked: string,
): { file: string; type: string } | undefined {
  const prefix = start.replace(/\/?$/, '/');
  if (typeof does !== 'object' || !('folder' in does) || !`${asked}/`.startsWith(prefix)) return undefined;
  const name = asked.slice(prefix.length).replace(/(^|\/)$/, '$1index.html');
  const filter = does.filters.length ? does.filters.find((one) => one.takes(name)) : { type };
  return filter && !/(^|[/\\])\.\.([/\\]|$)|:/.test(name)
    ? { file: `${does.folder}/${textOf(name)}`, type: filter.type }
    : undefined;
}

async function filterOf(runtime: ScriptRuntime, options: Value): Promise<Filter> {
  const [ending, pattern] = [
    stringIn(options, 'ext').replace(/^\./, '').toLowerCase(),
    stringIn(options, 're'),
  ];
  const regex = pattern && (await compileRegex(runtime, pattern));
  const takes = (file: string): boolean =>
    regex ? regex.isMatch(file) : !pattern && (!ending || extensionOf(file) === ending);
  return { takes, type: stringIn(options, 'content_type') };
}

const keys = instance(Keys, 'an associative array');

const telling = (
  name: string,
  method: string | undefined,
  taking: Taking,
  help: string,
): Native<HttpServer> =>
  native(`${name}(options)`, [keys], help, (self, options) =>
    self.add(method ?? words(stringIn(options, 'method')).toUpperCase(), options, taking),
  );

const METHODS: Native<HttpServer>[] = [
  native('AddGetFromString(options)', [keys], 'Answers `url_path` with `body`.', (self, options) =>
    self.add('GET', options, { bytes: stringIn(options, 'body') }),
  ),
  native('AddGetFromFile(options)', [keys], 'Answers it with the file `filename`.', (self, options) =>
    self.add('GET', options, { file: path(stringIn(options, 'filename')) }),
  ),
  native(
    'AddGetFromFolder(options)',
    [keys],
    'Serves `folder` under `url_prefix`. Each of its `filters` has `ext` or `re`, and `content_type`.',
    async (self, options) => {
      const filters = await Promise.all(
        itemsOf(fieldOf(options, 'filters'))
          .slice(0, MOST_HANDLERS)
          .map((one) => filterOf(self.runtime, one)),
      );
      return self.add('GET', options, { filters, folder: path(stringIn(options, 'folder')) });
    },
  ),
  telling('AddGetFromEvent', 'GET', 'nothing', 'Sends an roHttpEvent for each GET of `url_path`.'),
  telling('AddPostToString', 'POST', 'body', 'The same for a POST, with its body as a string.'),
  telling('AddPostToFormData', 'POST', 'form', "The same, with a form's fields."),
  telling('AddPostToFile', 'POST', 'file', 'The same, with its body in a file in `destination_directory`.'),
  telling(
    'AddMethodFromEvent',
    undefined,
    'nothing',
    'Sends an roHttpEvent for each request with that `method`.',
  ),
  telling('AddMethodToString', undefined, 'body', 'The same, with its body as a string.'),
  accepted('SetupDWSLink'),
];

async function create(runtime: ScriptRuntime, options: Keys): Promise<Result> {
  const given = unboxed(fieldOf(options, 'port') ?? 80);
  const port = typeof given === 'string' ? leadingInteger(given) : whole(given);
  runtime.makeRoom();
  return isPort(port) && (await WEB_VISITS.of(runtime).serve(port)) ? new HttpServer(runtime, port) : null;
}

export const HTTP_CLASSES = [
  objectClass<HttpServer>('roHttpServer', {
    help: 'A web server, on this machine alone unless `network.lan` is on. Each handler may have `user_data`, `content_type` and `passwords`.',
    create: native('roHttpServer(options)', [keys], 'It takes `port`, and fails if that is taken.', create),
    ...{ methods: METHODS, shares: [SOURCE_METHODS], part: WEB_VISITS, isLater: true },
  }),
  HTTP_EVENT,
];
