import { path, words } from '../functions/file-functions';
import { fieldOf, Keys, keysOf } from '../machine/containers';
import {
  anything,
  instance,
  native,
  Rest,
  text,
  whole,
  type Answer,
  type Native,
  type Reader,
  type Result,
} from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import type { Headers } from '../runtime/network';
import { accepted, objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { textOf } from '../values/bytes';
import { copied, checkLength } from '../values/strings';
import type { Value } from '../values/values';
import { specFrom } from './asset-pool';
import { block } from './byte-array';
import { eventClass, type ScriptEvent } from './events';
import { Resource, SOURCE_METHODS } from './resource';
import { TRANSFERS, type Outcome, type Transfer } from './transfers';
import { elementFrom } from './xml';

const COMPLETE = 1;
const LONGEST_IN_EVENT = 65_536;
const MOST_HEADERS = 100;

type ObjectReader = (runtime: ScriptRuntime, body: string) => Value;
const OBJECT_READERS = new Map<string, ObjectReader>([
  ['roxmlelement', elementFrom],
  ['rosyncspec', specFrom],
]);

type Asked = Pick<Transfer, 'method' | 'body' | 'toFile'> & { asObject?: ObjectReader };

function percentEncoded(string: string): string {
  const encoded = string.replace(
    /[^\w.~-]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
  checkLength(encoded.length);
  return encoded;
}

export const percentDecoded = (string: string): string =>
  string.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

class UrlTransfer extends Resource {
  readonly className = 'roUrlTransfer';
  url = '';
  timeoutMs = 0;
  /** By name in lower case. */
  readonly headers = new Map<string, [string, string]>();
  /** These stay when the others are cleared. */
  readonly identifying: Headers = {};
  private running: { id: number; done: (outcome: Outcome) => void } | undefined;

  addHeader(name: string, value: string): boolean {
    const isGood =
      /^[\w!#$%&'*+.^`|~-]+$/.test(name) && !/[\0\r\n]/.test(value) && this.headers.size < MOST_HEADERS;
    if (isGood) this.headers.set(name.toLowerCase(), [name, value]);
    else this.failure = 'that is no header, or there are too many';
    return isGood;
  }

  /** Gives false while another is running. */
  async begin(
    asked: Asked,
    done = (outcome: Outcome): void => this.port?.deliver(this.eventFor(outcome, asked)),
  ): Promise<boolean> {
    const { runtime, url, timeoutMs } = this;
    this.failure = this.running ? 'another transfer is running' : '';
    if (this.running) return false;
    const { method, body, toFile } = asked;
    const form: Headers =
      body && method === 'POST' ? { 'Content-Type': 'application/x-www-form-urlencoded' } : {};
    const headers = { ...form, ...this.identifying, ...Object.fromEntries(this.headers.values()) };
    this.running = { id: runtime.nextSerial(), done };
    await runtime.card.flush();
    await TRANSFERS.of(runtime).request(this.running.id, { method, body, toFile, url, headers, timeoutMs });
    return true;
  }

  /** `read` makes the call's result. */
  async wait(asked: Asked, read: (outcome: Outcome) => Result): Promise<Rest | Result> {
    const busy = { id: 0, code: -1, reason: 'another transfer is running', body: '', headers: {} };
    let outcome: Outcome | undefined;
    if (!(await this.begin(asked, (told) => (outcome = told)))) return read(busy);
    return new Rest(
      Infinity,
      () => outcome !== undefined,
      () => read(outcome ?? busy),
    );
  }

  eventFor({ code, reason, body, headers }: Outcome, { asObject }: Asked): ScriptEvent {
    const fields = {
      ...{ GetInt: COMPLETE, GetResponseCode: code, GetResponseHeaders: keysOf(headers) },
      GetString: copied(body.slice(0, LONGEST_IN_EVENT)),
      GetFailureReason: this.runtime.encoding.stringOf(reason),
      GetObject: asObject?.(this.runtime, body) ?? null,
    };
    return this.eventOf('roUrlEvent', { value: COMPLETE, fields });
  }

  override hear(input: ScriptInput): void {
    const [outcome, { running, runtime }] = [TRANSFERS.newsIn(input), this];
    if (!outcome || outcome.id !== running?.id) return;
    [this.running, this.failure] = [undefined, outcome.reason];
    runtime.card.changes++;
    running.done(outcome);
    runtime.wake();
  }

  override destroy(): void {
    if (this.running) TRANSFERS.of(this.runtime).cancel(this.running.id);
    this.running = undefined;
  }
}

const keys = instance(Keys, 'an associative array');

function askedIn(options: Keys): Asked {
  const given = <Read>(key: string, read: Reader<Read>): Read | undefined => {
    const value = fieldOf(options, key);
    return value === null ? undefined : read(value);
  };
  const [bytes, file] = [given('request_body_string', block), given('request_body_file', path)];
  return {
    method: given('method', words)?.toUpperCase() ?? 'GET',
    body: file === undefined ? (bytes === undefined ? undefined : { bytes }) : { file },
    toFile: given('response_body_file', path),
  };
}

type Gives = 'body' | 'code' | 'event';
const GIVES: Record<Gives, string> = {
  body: 'the body, or "" if it fails',
  code: 'the response code',
  event: 'an roUrlEvent',
};

/** Each with its twin that does not wait. */
const REQUESTS: [signature: string, help: string, gives: Gives, ask: (value: Value) => Asked][] = [
  ['GetToString()', 'Fetches the address', 'body', () => ({ method: 'GET' })],
  [
    'GetToFile(path)',
    'Fetches the address into a file',
    'code',
    (file) => ({ method: 'GET', toFile: path(file) }),
  ],
  ['PostFromString(s)', 'Posts s', 'code', (bytes) => ({ method: 'POST', body: { bytes: block(bytes) } })],
  ['PostFromFile(path)', 'Posts a file', 'code', (file) => ({ method: 'POST', body: { file: path(file) } })],
  ['PutFromString(s)', 'Puts s', 'code', (bytes) => ({ method: 'PUT', body: { bytes: block(bytes) } })],
  ['PutFromFile(path)', 'Puts a file', 'code', (file) => ({ method: 'PUT', body: { file: path(file) } })],
  ['Head()', 'Asks for the headers', 'event', () => ({ method: 'HEAD' })],
  ['Delete()', 'Sends DELETE', 'event', () => ({ method: 'DELETE' })],
  [
    'SyncMethod(options)',
    'Sends `method`, with `request_body_string` or `request_body_file`, and perhaps a `response_body_file`',
    'event',
    (options) => askedIn(keys(options)),
  ],
];

const REQUEST_METHODS = REQUESTS.flatMap(([signature, help, gives, ask]): Native<UrlTransfer>[] => {
  const readers = signature.endsWith('()') ? [] : [anything];
  const wait = (self: UrlTransfer, value: Value = null): Answer =>
    self.wait(ask(value), (outcome) =>
      gives === 'event'
        ? self.eventFor(outcome, { method: '' })
        : gives === 'code'
          ? outcome.code
          : outcome.reason
            ? ''
            : outcome.body,
    );
  return [
    native(signature, readers, `${help}, and waits. Gives ${GIVES[gives]}.`, wait),
    native(
      `Async${signature.replace(/^Sync/, '')}`,
      readers,
      'Begins the same. An roUrlEvent follows.',
      (self: UrlTransfer, value: Value = null) => self.begin(ask(value)),
    ),
  ];
});

const addHeaders = (self: UrlTransfer, headers: Keys): boolean =>
  headers.contents().every((name) => self.addHeader(name, text(headers.get(name))));

const METHODS: Native<UrlTransfer>[] = [
  native('SetUrl(s)', [text], 'Sets the address.', (self, url) => {
    self.url = textOf(url.slice(0, LONGEST_IN_EVENT));
    return url !== '';
  }),
  native('GetUrl()', [], 'The address.', (self) => self.runtime.encoding.stringOf(self.url)),
  native('AddHeader(name, s)', [text, text], 'Sets a header.', (self, name, value) =>
    self.addHeader(name, value),
  ),
  native('AddHeaders(headers)', [keys], 'Sets several.', addHeaders),
  native('SetHeaders(headers)', [keys], 'Sets these, and no others.', (self, headers) => {
    self.headers.clear();
    return addHeaders(self, headers);
  }),
  native('ClearHeaders()', [], 'Removes all.', (self) => self.headers.clear()),
  native(
    'SetUserAndPassword(user, password)',
    [text, text],
    'Logs in by Basic authentication.',
    ({ identifying }, user, password) => {
      if (user || password) identifying.Authorization = `Basic ${btoa(`${user}:${password}`)}`;
      else delete identifying.Authorization;
    },
  ),
  native(
    'SetUserAgent(s)',
    [text],
    "Sets the client's name.",
    ({ identifying }, name) => void (identifying['User-Agent'] = name),
  ),
  native(
    'GetUserAgent()',
    [],
    "The client's name.",
    ({ identifying }) => identifying['User-Agent'] ?? 'Vitrine',
  ),
  native(
    'SetTimeout(ms)',
    [whole],
    'Gives up a transfer after that long.',
    (self, ms) => void (self.timeoutMs = ms),
  ),
  native('Escape(s)', [text], 'The string s in percent coding.', (_, string) => percentEncoded(string)),
  native('Unescape(s)', [text], 'The string that s stands for in percent coding.', (_, string) =>
    percentDecoded(string),
  ),
  ...REQUEST_METHODS,
  native(
    'AsyncGetToObject(class)',
    [text],
    'Begins a fetch whose roUrlEvent has `GetObject`. The class is roXMLElement or roSyncSpec.',
    (self, name) => {
      const asObject = OBJECT_READERS.get(name.toLowerCase());
      return asObject !== undefined && self.begin({ method: 'GET', asObject });
    },
  ),
  native('AsyncCancel()', [], 'Ends the transfer, with no event.', (self) => self.destroy()),
  accepted(
    'SetMinimumTransferRate|BindToInterface|EnableUnsafeAuthentication|EnableUnsafeProxyAuthentication|EnablePeerVerification|EnableHostVerification|SetCertificatesFile|EnableEncodings|EnableResume|SetProxy|SetProxyBypass|SetRelativeLinkPrefix',
    "Accepted, with no effect. A certificate is always checked, against the system's authorities.",
  ),
];

export const TRANSFER_CLASSES = [
  objectClass<UrlTransfer>('roUrlTransfer', {
    help: 'Speaks HTTP and HTTPS, one transfer at a time. Beyond this machine it fails with -6, unless `network.lan` is on.',
    create: native('roUrlTransfer()', [], '', (runtime) => new UrlTransfer(runtime)),
    ...{ methods: METHODS, shares: [SOURCE_METHODS], part: TRANSFERS, needs: ['lan'], isLater: true },
  }),
  eventClass('roUrlEvent', 'The end of a transfer.', {
    GetInt: 'Always 1.',
    GetResponseCode:
      'The HTTP status, or -3 bad address, -6 unknown host, -7 no connection, -23 cannot write, -26 cannot read, -28 time-out, -56 broken off, -60 certificate, -63 too large.',
    GetString: `The first ${LONGEST_IN_EVENT.toLocaleString('en')} bytes of the body.`,
    GetResponseHeaders: 'An associative array of the headers.',
    GetFailureReason: 'Why it failed, or "".',
    GetObject: 'The object that `AsyncGetToObject` has made.',
  }),
];
