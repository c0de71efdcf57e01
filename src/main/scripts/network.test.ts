import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { text } from '../../../e2e/rig/media.js';
import { freePort } from '../../../e2e/rig/mosquitto.js';
import { freeUdpPort, udpPeer } from '../../../e2e/rig/udp.js';
import { heard, made, PORT } from '../../core/script/testing/run-script';
import { eventually, realDevices } from '../devices/testing/bench';
import { play } from '../testing/real-player';

const script = (...lines) => ({ 'autorun.brs': text(PORT, ...lines) });

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections?.();
  });
  return server.address().port;
}

/** The path goes as it is written, which `fetch` would not allow. */
async function ask(port, path, { body, ...options } = {}) {
  const [answer] = await once(
    request({ host: '127.0.0.1', port, path, agent: false, ...options }).end(body),
    'response',
  );
  return { status: answer.statusCode, type: answer.headers['content-type'], body: await textOf(answer) };
}

it('fetches and sends, keeps a good file from a bad answer, and tells each failure by its number', async () => {
  const web = await listening(
    createServer(async (asked, answer) => {
      const { url, method, headers } = asked;
      if (url === '/echo')
        answer.end([method, headers['x-a'], headers.authorization, await textOf(asked)].join(' '));
      else if (url === '/moved') answer.writeHead(302, { Location: '/feed' }).end();
      else if (url === '/feed')
        answer.writeHead(200, { 'X-Age': '3' }).end('<feed><title>Café</title></feed>');
      else if (url === '/large') answer.end(Buffer.alloc(5_000_000));
      else if (url === '/cut')
        answer.writeHead(200, { 'Content-Length': 99 }).write('half', () => answer.destroy());
      else if (url !== '/silent') answer.writeHead(404).end('sorry');
    }),
  );
  const at = (path) => `u.SetUrl("http://127.0.0.1:${web}/${path}")`;
  const { card, printed } = await play(
    script(
      heard('u', 'roUrlTransfer'),
      `${at('moved')} : ? u.GetToFile("feed.xml"); u.Head().GetResponseHeaders()["x-age"]`,
      'u.AsyncGetToObject("roXMLElement") : e = wait(0, port) : ? e.GetObject().title.GetText(); e.GetSourceIdentity() = u.GetIdentity()',
      `${at('echo')} : u.AddHeader("X-A", "1") : u.SetUserAndPassword("a", "b") : u.AsyncPostFromString("hi") : ? wait(0, port).GetString()`,
      '? u.SyncMethod({method: "PATCH", request_body_string: "x"}).GetString(); u.AddHeader("X", "a" + chr(10)); u.PutFromFile("none")',
      `${at('gone')} : ? u.GetToFile("feed.xml"); u.GetToString() : ${at('cut')} : ? u.GetToFile("feed.xml")`,
      `${at('large')} : u.AsyncGetToString() : ? wait(0, port).GetResponseCode()`,
      `u.SetUrl("http://127.0.0.1:${await freePort()}/") : ? u.GetToFile("x")`,
      'u.SetUrl("file:///feed.xml") : ? u.GetToFile("x")',
      `${at('silent')} : u.SetTimeout(50) : ? u.GetToFile("x")`,
    ),
  );
  await eventually(() => expect(printed()).toHaveLength(10));
  expect(printed()).toEqual([
    ' 2003',
    'Cafétrue',
    'POST 1 Basic YTpi hi',
    'PATCH 1 Basic YTpi xfalse-26',
    ' 404',
    '-56',
    '-63',
    '-7',
    '-3',
    '-28',
  ]);
  expect([readdirSync(card).sort(), readFileSync(join(card, 'feed.xml'), 'utf8')]).toEqual([
    ['a.png', 'autorun.brs', 'feed.xml'],
    '<feed><title>Café</title></feed>',
  ]);
});

it('serves strings, folders and events within their limits, and frees the port at its end', async () => {
  const web = await freePort();
  const { player, printed } = await play({
    'site/index.html': text('<p>Hello'),
    'site/notes.txt': text('not for visitors'),
    ...script(
      heard('s', 'roHttpServer', `{port: "${web}"}`),
      's.AddGetFromString({url_path: "/state", body: "on", content_type: "text/plain", passwords: {a: "b"}})',
      's.AddGetFromFolder({url_prefix: "/site", folder: "site", filters: [{ext: "html"}, {re: "brs$"}]})',
      's.AddGetFromEvent({url_path: "/ask", user_data: "ask"}) : s.AddPostToString({url_path: "/text", user_data: "text"})',
      's.AddPostToFormData({url_path: "/form", user_data: "form"}) : s.AddPostToFile({url_path: "/file", user_data: "file", destination_directory: "site"})',
      `? "ready"; CreateObject("roHttpServer", {port: ${web}})`,
      'for each e in port',
      'e.SetResponseBodyString(e.GetUserData() + e.GetRequestParam("q") + e.GetRequestBodyString() + FormatJson(e.GetFormData(), 1))',
      'if e.GetUserData() = "file" then e.SetResponseBodyFile(e.GetRequestBodyFile())',
      'e.SendResponse(200)',
      'next',
    ),
  });
  await eventually(() => expect(printed()).toEqual(['readyinvalid']));
  const post = (path, body) => ask(web, path, { method: 'POST', body });
  expect(await ask(web, '/state', { auth: 'a:b' })).toEqual({ status: 200, type: 'text/plain', body: 'on' });
  expect(await ask(web, '/site/')).toEqual({ status: 200, type: 'text/html', body: '<p>Hello\n' });
  const answers = [
    ask(web, '/ask?q=a+%C3%A9'),
    post('/text', 'hi'),
    post('/form', 'n=%C3%A9'),
    post('/file', 'kept'),
  ];
  expect((await Promise.all(answers)).map(({ body }) => body)).toEqual([
    'aska é{}',
    'texthi{}',
    'form{"n":"é"}',
    'kept',
  ]);
  const refusals = [
    ask(web, '/state'),
    ...['/site/notes.txt', '/site/../autorun.brs', '/site/%2e%2e%5cautorun.brs'].map((path) =>
      ask(web, path),
    ),
    ask(web, '/site/', { headers: { Host: 'other.example' } }),
    post('/text', Buffer.alloc(2 ** 20 + 1)),
  ];
  expect((await Promise.all(refusals)).map(({ status }) => status)).toEqual([401, 404, 404, 404, 403, 413]);
  await player.reboot();
  await eventually(() => expect(printed()).toEqual(['readyinvalid', 'readyinvalid']));
  expect((await ask(web, '/site/')).status).toBe(200);
});

it('takes and makes TCP connections, and answers a datagram from the port that it came to', async () => {
  const other = await listening(
    createTcpServer((socket) => socket.once('data', (bytes) => socket.end(`got ${bytes}`))),
  );
  const [own, udp, peer] = [await freePort(), await freeUdpPort(), await udpPeer()];
  onTestFinished(() => peer.close());
  const { printed } = await play(
    script(
      `${made('c', 'roTCPStream')} : c.SetLineEventPort(port) : ? c.ConnectTo("127.0.0.1", ${other}) : c.SendLine("ping")`,
      '? wait(0, port).GetString(); " "; type(wait(0, port))',
      `${heard('s', 'roTCPServer')} : ${heard('d', 'roDatagramSocket')} : ? s.BindToPort(${own}); d.BindToLocalPort(${udp})`,
      'e = wait(0, port) : c.Accept(e) : c.SendLine(e.GetSourceAddress() + " said " + wait(0, port).GetString())',
      'e = wait(0, port) : ? d.SendTo(e.GetSourceHost(), e.GetSourcePort(), "pong") : wait(0, port)',
    ),
    realDevices({}),
  );
  await eventually(() => expect(printed()).toEqual(['true', 'got ping roStreamEndEvent', 'truetrue']));
  const visitor = connect(own, '127.0.0.1');
  onTestFinished(() => visitor.destroy());
  visitor.write('hello\r');
  expect(String(await once(visitor, 'data'))).toBe('127.0.0.1 said hello\r');
  await peer.send('ping', udp);
  await eventually(() => expect([peer.heard, printed().at(-1)]).toEqual([['pong'], ' 4']));
});
