import { describe, expect, it } from 'vitest';
import { button, LINK_OUT, video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';
import { cardWith, heard, listening, made, outputOf, PORT, storyOf } from './testing/run-script';

const typed = (type, text) => ({ type, text });
/** A Monday. */
const more = { at: new Date(2031, 11, 22, 9, 59, 30).getTime() };

describe('containers', () => {
  it.each([
    [
      'a = [1, 2] : a.Push(3) : a.Unshift(0) : ? a.Shift(); a.Pop(); a.Peek(); a.Delete(0); a.Delete(5); a.Count() : a.Clear() : ? a.Pop(); a.IsEmpty()',
      [' 0 3 2truefalse 1', 'invalidtrue'],
    ],
    [
      'a = CreateObject("roArray", 2, false) : a.Append([1, 2, 3]) : a.SetEntry(5, 1) : ? a.Count(); a.GetEntry(1)',
      [' 2 2'],
    ],
    [
      'l = CreateObject("roList") : l.AddTail("b") : l.AddHead("a") : l.AddTail("c") : l.ResetIndex() : ? l.GetIndex(); l.RemoveIndex(); l.GetIndex(); l.GetIndex(); l[1]; l.GetHead(); l.RemoveTail()',
      ['abcinvalidcac'],
    ],
    [
      'k = {} : k.AddReplace("Key", 1) : k.KEY = 2 : ? k.Lookup("kEy"); k.DoesExist("KEY"); k.Count() : k.SetModeCaseSensitive() : k["KEY"] = 3 : ? k["Key"]; k.Count()',
      [' 2true 1', ' 2 2'],
    ],
    [
      'k = {a: 1} : k.Append({b: 2}) : k.Reset() : while k.IsNext() : ? k.Next(); : end while : ? k.Next()',
      ['abinvalid'],
    ],
    ['k = {count: 5} : ? k.count; k.Count()', [' 5 1']],
    [
      'b = CreateObject("roByteArray") : b.FromHexString("41ff0042") : b.Unshift(322) : ? b.ToHexString(); b.GetSignedByte(2); len(b.ToAsciiString()); b.Pop(); b.FromHexString("x")',
      ['4241FF0042-1 3 66false'],
    ],
    [
      'b = CreateObject("roByteArray") : b.FromAsciiString("Hi!") : ? b.ToBase64String() : b.FromBase64String("AAE=") : b[3] = 9 : for each n in b : ? n; : next',
      ['SGkh', ' 0 1 0 9'],
    ],
  ])('%s', async (source, printed) => expect(await outputOf(source)).toEqual(printed));
});

describe('waiting', () => {
  it.each([
    [
      'Wait times out, and Sleep lets events queue',
      '? wait(500, port) : sleep(1000) : ? port.PeekMessage(); port.WaitMessage(0); port.GetMessage()',
      ['0.5 invalid', '1.5  3 3invalid'],
    ],
    [
      'a loop that polls sees an event on time',
      'while true\nmsg = port.GetMessage()\nif msg <> invalid then ? msg\nend while',
      ['1.003  3'],
    ],
    [
      'a loop that watches a button sees it go down and up',
      'while not g.IsInputActive(3) : end while : ? g.GetWholeState()\nwhile g.GetWholeState() : end while : ? "up"',
      ['1.003  8', '1.103 up'],
    ],
    [
      'a loop that watches the clock lets time pass, a few milliseconds at a time',
      't = CreateObject("roTimespan") : while t.TotalMilliseconds() < 2000 : end while : ? t.TotalSeconds()\nwhile UpTime(0) < 3 : end while : t.Mark() : ? t.TotalMilliseconds()',
      ['2.003  2', '3.003  0'],
    ],
    [
      'anything can be posted',
      'port.PostMessage({a: 1}) : port.PostMessage("x") : ? wait(0, port).a; wait(0, port)',
      ['0  1x'],
    ],
    [
      'an event knows its source',
      'g.SetUserData("mine") : msg = wait(0, port) : ? msg.GetSourceIdentity() = g.GetIdentity(); msg.GetUserData(); msg <> 13; msg + 1',
      ['1.003 trueminetrue 4'],
    ],
  ])('%s', async (_, source, expected) => {
    expect(
      await storyOf([PORT, heard('g', 'roGpioControlPort'), source], { inputs: [[1.003, button(3)]] }),
    ).toEqual(expected);
  });

  it('polls through ten minutes', async () => {
    const source = [
      PORT,
      heard('g', 'roGpioControlPort'),
      'top:',
      'if port.GetMessage() = invalid goto top',
      '? "pressed"',
    ];
    expect(await storyOf(source, { seconds: 601, inputs: [600] })).toEqual(['600 pressed']);
  });
});

describe('input', () => {
  it.each([
    [['roControlPort', '"BRIGHTSIGN"'], button(2), ['roControlDown  2', 'roControlUp  2']],
    [['roQuadravoxSNS5'], button(1), ['roQuadravoxButton  1']],
    [
      ['roKeyboard'],
      typed('usbstring', 'a1'),
      ['roKeyboardPress  97', 'roKeyboardPress  49', 'roKeyboardPress  13'],
    ],
    [['roKeyboard'], { type: 'key', name: 'F12' }, ['roKeyboardPress  32837']],
    [['roIRRemote'], typed('remote', 'pause'), ['roIRRemotePress  12']],
    [['roIRRemote'], typed('remote', 'BRIGHT'), ['roIRRemotePress  18']],
    [['roDatagramReceiver', 5000], typed('udp', 'gö'), ['roDatagramEvent gö']],
  ])('%j hears %j', async (creation, input, expected) => {
    const printed = await outputOf([PORT, heard('o', ...creation), ...listening()], {
      inputs: [[1, input]],
      more: { reachesLan: true },
    });
    expect(printed).toEqual(expected);
  });

  it('gathers serial lines from pieces, beside their bytes, and drops one that never ends', async () => {
    const source = [
      PORT,
      made('s', 'roSerialPort', 1, 9600),
      's.SetLineEventPort(port) : s.SetMode("7e2")',
      'for each msg in port',
      '? msg;  "."',
      'if left(msg, 1) = "b" then s.SetReceiveEol("!") : s.SetByteEventPort(port) : exit for',
      'next',
      ...listening(),
    ];
    const uses = [];
    const card = await startCard(cardWith(source), {
      scripts: { useSerial: (...use) => uses.push(use) > 0 },
    });
    for (const piece of ['o', 'ne\r\ntwo\r', 'x'.repeat(5000), 'x\rbytes\r', 'A!']) {
      uses.at(-1)[2](Buffer.from(piece));
      await card.wait(0);
    }
    expect(uses.at(-1).slice(0, 2)).toEqual([1, { speed: 9600, mode: '7E2' }]);
    expect(card.logged.map(({ text, code }) => text ?? code)).toEqual([
      'one.',
      'two.',
      'messages-dropped',
      'bytes.',
      'roStreamByteEvent  65',
      'roStreamByteEvent  33',
      'roStreamLineEvent A',
    ]);
  });
});

describe('output', () => {
  it('switches lights by either numbering', async () => {
    const source = [
      made('g', 'roGpioControlPort'),
      'g.SetOutputState(18, true) : g.SetWholeState(2^17 + 2^22 + 2^2) : g.SetOutputState(0, 0) : ? g.SetOutputState(9, 1)',
    ];
    expect(await storyOf(source)).toEqual(['0 lights[1]', '0 lights[0,2,5]', '0 lights[2,5]', '0 false']);
  });

  it('sends serial lines and datagrams', async () => {
    const source = [
      made('s', 'roSerialPort', 0, 9600),
      made('u', 'roDatagramSender'),
      's.SendLine("on") : print #s, "vol"; 5',
      '? u.Send("early"); u.SetDestination("127.example.com", 1); u.SetDestination("10.0.0.1", 5000) : ? u.Send("go")',
    ];
    expect(await storyOf(source)).toEqual([
      '0 serial:on',
      '0 serial:vol 5',
      '0 -1falsetrue',
      '0 udp:go',
      '0  0',
    ]);
  });

  it('has a port for one receiver at a time, and frees it with that', async () => {
    const receiver = 'CreateObject("roDatagramReceiver", 5000)';
    expect(await storyOf(`a = ${receiver} : ? ${receiver} : a = 0 : ? type(${receiver})`)).toEqual([
      '0 invalid',
      '0 roDatagramReceiver',
    ]);
  });
});

describe('time', () => {
  const timed = (setting, seconds = 200) =>
    storyOf([PORT, heard('t', 'roTimer'), `${setting} : t.Start()`, ...listening('""')], {
      seconds,
      more,
    }).then((told) => told.map((line) => parseFloat(line)));

  it.each([
    ['t.SetElapsed(1, 500)', [1.5]],
    ['t.SetTime(-1, -1, 0)', [30, 90, 150]],
    ['t.SetDate(-1, -1, -1) : t.SetTime(10, 1, 0, 0)', [90]],
    ['t.SetDayOfWeek(2) : t.SetTime(10, 0, 0)', []],
    ['t.SetDate(2031, 12, 22) : t.SetTime(10, 0, 5, 250)', [35.25]],
    ['t.SetDate(2008, 1, 1) : t.SetTime(0, 0, 0)', [0]],
    ['d = CreateObject("roSystemTime").GetLocalDateTime() : d.AddSeconds(100) : t.SetDateTime(d)', [100]],
    ['t.SetDate(-1, 2, 30)', []],
  ])('a timer with %s fires at %j', async (setting, times) => expect(await timed(setting)).toEqual(times));

  it('repeats a weekly timer', async () => {
    expect(await timed('t.SetDayOfWeek(1) : t.SetTime(10, 0, 0)', 8 * 86_400)).toEqual([30, 30 + 7 * 86_400]);
  });

  it('lets time pass under a timer that starts itself again at once', async () => {
    const source = [
      PORT,
      heard('t', 'roTimer'),
      't.SetElapsed(0, 0)',
      'for i = 1 to 101 : t.Start() : wait(0, port) : next : ? "done"',
    ];
    expect(await storyOf(source)).toEqual(['0.1 done']);
  });

  it('stops a timer that is stopped or let go', async () => {
    const source = [
      PORT,
      heard('a', 'roTimer'),
      heard('b', 'roTimer'),
      'a.SetElapsed(1, 0) : b.SetElapsed(1, 0) : a.Start() : b.Start() : a.Stop() : b = 0',
      '? wait(3000, port)',
    ];
    expect(await outputOf(source)).toEqual(['invalid']);
  });

  it('does sums on dates, and sets the clock', async () => {
    const source = [
      `${made('d', 'roDateTime')} : ${made('s', 'roSystemTime')} : ? d.GetString() : ? s.GetLocalDateTime().ToIsoString()`,
      'd.FromIsoString("20080131T160000,000") : d.SetDay(32) : ? d.Normalize(); d.GetMonth(); d.GetDayOfWeek(); d.Normalize()',
      'd.SubtractMilliseconds(1) : s.SetLocalDateTime(d) : sleep(1) : ? s.GetLocalDateTime().GetString(); d.ToSecondsSinceEpoch()',
    ];
    expect(await outputOf(source, { more })).toEqual([
      '1970/01/01 00:00:00.000',
      '20311222T095930,000',
      'false 2 5true',
      '2008/02/01 16:00:00.000 1201881599',
    ]);
  });
});

describe('the registry', () => {
  it("is the tables' own, and gives back the very bytes", async () => {
    const source = [
      made('r', 'roRegistrySection', '"USER"'),
      '? r.Read("whale"); r.Read("none"); r.Exists("none") : r.Write("n", 5) : r.Write("é", "ü") : r.Delete("Whale") : ? r.GetKeyList()',
      `${made('s', 'roRegistrySection', '"Raw"')} : s.Write("k", chr(200)) : ? s.Read("k") = chr(200)`,
      `${made('all', 'roRegistry')} : ? all.Delete("raw"); all.GetSectionList()`,
    ];
    const { logged, registry } = await startCard(cardWith(source), { sections: { User: { Whale: '7' } } });
    expect(logged.flatMap(({ type, text }) => (type === 'print' ? text : []))).toEqual([
      '7false',
      'é',
      'n',
      'true',
      'trueUser',
    ]);
    expect(registry.toJSON()).toEqual({ User: { é: 'ü', n: '5' } });
  });

  it('speaks the encoding that the script was saved in', async () => {
    const source = Buffer.from(
      `${made('r', 'roRegistrySection', '"s"')} : ? r.Read("k") = "français"`,
      'latin1',
    );
    expect((await startCard(cardWith(source), { sections: { s: { k: 'français' } } })).logged[0].text).toBe(
      'true',
    );
  });
});

describe('files', () => {
  const files = {
    'Notes.TXT': 'one\r\ntwo\nlast',
    'Sub/b.txt': 'b',
    'Sub/A1.png': 'a',
    'out.txt': LINK_OUT,
    'film.mp4': video(1),
  };

  it.each([
    [
      '? ReadAsciiFile("SD:sub\\B.TXT"); ReadAsciiFile("/none"); ReadAsciiFile("USB1:/sub/b.txt"); GetDefaultDrive()',
      ['bCF:/'],
    ],
    ['? ListDir("cf:/SUB"); ListDir("USB1:/").Count(); ListDir("none").Count()', ['a1.png', 'b.txt 0 0']],
    [
      'for each p in ["*.TXT", "?1.*", "[a-b]*g", "[^a]*"] : ? MatchFiles("sub", p) : next',
      ['b.txt', 'A1.png', 'A1.png', 'b.txt'],
    ],
    [
      'f = CreateObject("roReadFile", "notes.txt")\nwhile true : l = f.ReadLine() : if f.AtEof() then exit while\n? l : end while',
      ['one', 'two', 'last'],
    ],
    [
      'f = CreateObject("roReadFile", "notes.txt") : f.SeekAbsolute(5) : ? f.ReadBlock(2); f.ReadByte(); f.CurrentPosition() : f.SeekToEnd() : ? f.AtEof(); f.ReadByte(); f.AtEof(); CreateObject("roReadFile", "none")',
      ['tw 111 8', 'false-1trueinvalid'],
    ],
    [
      'f = CreateObject("roCreateFile", "notes.txt") : f.SendLine("ab") : f.SetSendEol("|") : print #f, 1, : f.SeekRelative(-16) : f.SendByte(88) : f.SeekAbsolute(0) : ? f.ReadLine(); f.ReadBlock(2)',
      ['abX1'],
    ],
    [
      'for i = 1 to 2 : f = CreateObject("roAppendFile", "log.txt") : ? f.CurrentPosition() : print f, "n" : next : ? AsciiToHex(ReadAsciiFile("LOG.TXT"))',
      [' 0', ' 3', '6E0D0A6E0D0A'],
    ],
    [
      'f = CreateObject("roReadWriteFile", "notes.txt") : f.SendBlock("ON") : f = 0 : ? left(ReadAsciiFile("notes.txt"), 3); CreateObject("roReadWriteFile", "none")',
      ['ONeinvalid'],
    ],
    [
      'b = CreateObject("roByteArray") : b.ReadFile("notes.txt", 1, 2) : b.WriteFile("x", 1, 1) : b.AppendFile("x") : ? ReadAsciiFile("x"); b.ReadFile("none")',
      ['enefalse'],
    ],
    [
      '? CreateDirectory("d"); CopyFile("sub/b.txt", "d/c"); MoveFile("d/c", "d/e"); ListDir("d"); DeleteFile("d"); DeleteDirectory("SUB"); ListDir("sub").Count(); CreateDirectory("sub"); ListDir("sub").Count()',
      ['truetruetrueefalsetrue 0true 0'],
    ],
    [
      'MoveFile("film.mp4", "new.mp4") : v = CreateObject("roVideoPlayer") : ? v.PlayFile("new.mp4"); v.GetDuration()',
      ['true 1000'],
    ],
    [
      'for each p in ["out.txt", "none/x", "C:\\x", "a:b", "nul.txt", "", "sub"] : ? WriteAsciiFile(p, "x"); ReadAsciiFile(p); : next : ? DeleteDirectory("/")',
      ['false'.repeat(8)],
    ],
  ])('%s', async (source, printed) => expect(await outputOf(source, { files })).toEqual(printed));
});

it('tells what it is, takes what it has no use for, and names a class that is absent', async () => {
  const source = [
    `${made('d', 'roDeviceInfo')} : ? d.GetModel(); d.GetVersion(); d.GetVersionNumber(); d.HasFeature("RS-232"); d.HasFeature("wifi")`,
    `${made('n', 'roNetworkConfiguration', 0)} : ? n.SetDHCP(); n.Apply(); n.GetCurrentConfig().ip4_address; CreateObject("roBrightSignSplash").Show()`,
    '? CreateObject("ro" + "MediaStreamer"); CreateObject("roControlPort", "Expander-GPIO")',
    '? CreateObject("roQuadravoxSNS5").SetLed(1)',
  ];
  expect(await outputOf(source)).toEqual([
    'HD20001.2.27 66075truefalse',
    ...Array(3).fill('2: ignored'),
    'truetrue127.0.0.1true',
    '3: unknown-class',
    'invalidinvalid',
    '4: unknown-method',
    'true',
  ]);
});
