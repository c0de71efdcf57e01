import { describe, expect, it } from 'vitest';
import { check, STILL, video } from '../testing/memory-card';
import { DEFAULT_SCRIPT_OPTIONS } from './runtime/link';
import { BUILT_INS } from './session/built-ins';
import { poolOf, POOL_SCRIPT } from './testing/pool-card';
import { cardWith, heard, made, outputOf, PORT, storyOf } from './testing/run-script';

const files = { 'a.mp4': video(2), 'b.png': STILL };
const withoutNotes = async (source, card = { files }) =>
  (await outputOf(source, card)).filter((line) => !/: (ignored|needs-device)$/.test(line));

describe('the player that a script is told of', () => {
  const ASK = `${made('d', 'roDeviceInfo')} : ? d.GetModel(); " "; d.GetVersion(); " "; GetDefaultDrive()`;
  const LATER = `${made('x', 'roXMLElement')} : `;

  it.each([
    ['is the HD2000', ASK, {}, 'HD2000 1.2.27 CF:/'],
    ['is a later one if it names a later class', LATER + ASK, {}, 'XT1144 8.0.0 SD:/'],
    ["is the operator's if one is set", LATER + ASK, { version: '3.1.4' }, 'HD2000 3.1.4 CF:/'],
  ])('%s', async (_, source, options, printed) =>
    expect(
      await outputOf(source, { more: { scriptOptions: { ...DEFAULT_SCRIPT_OPTIONS, ...options } } }),
    ).toEqual([printed]),
  );

  it('has the screen that a later script writes out', async () => {
    const source = `${made('r', 'roRectangle', 0, 0, 1280, 720)} : ? CreateObject("roVideoMode").GetResX()`;
    expect([await outputOf(LATER + source), await outputOf(source)]).toEqual([[' 1280'], [' 1920']]);
  });

  it('keeps its video mode over a reboot, so that it asks for only one', async () => {
    const source = [
      made('v', 'roVideoMode'),
      'if v.GetMode() <> "1280x720x50p" then ? "set" : v.SetMode("1280x720x50p") : RebootSystem()',
      '? v.GetResY()',
    ];
    expect(await outputOf(source, { seconds: 30 })).toEqual(['set', ' 720']);
  });
});

it.each([
  [
    `${made('d', 'roDeviceInfo')} : ? d.FirmwareIsAtLeast("7.1.40"); d.FirmwareIsAtLeast("10.0")`,
    'truefalse',
  ],
  [
    `${made('v', 'roVideoMode')} : ? v.GetModeForNextBoot(); v.GetEdidIdentity(true); v.GetActiveMode().width; v.GetScreenModes().Count()`,
    'autoinvalid 1920 1',
  ],
  [
    `${made('v', 'roVideoPlayer')} : ? v.GetFilePlayability("a.mp4").video; v.GetFilePlayability("no.mp4").file = "playable"; v.ProbeFile("a.mp4").VideoWidth`,
    'playablefalse 1280',
  ],
  [
    `${made('v', 'roVideoPlayer')} : ? v.SetTransform("rot90"); v.SetTransform("askew"); v.SetPlaybackSpeed(-1); v.PlayFile({Capture: CreateObject("roVideoInput")})`,
    'truefalsefalsefalse',
  ],
  [
    `${made('h', 'roStorageHotplug')} : ? h.GetStorageStatus("SD:").mounted; h.GetStorageStatus("USB1:").present; CreateObject("roStorageInfo", "USB1:/")`,
    'truefalseinvalid',
  ],
  [`${made('l', 'roSystemLog')} : l.SendLine("one") : ? l.ReadLog()[0]`, 'one'],
  [
    `${made('n', 'roNetworkConfiguration', 0)} : ? n.SetupDWS({}); n.TestInterface().ok; n.GetProxy(); n.GetAnything(); n.IsAnything(); CreateObject("roNetworkConfiguration", 1)`,
    'falsefalseinvalidfalseinvalid',
  ],
  [
    `${made('r', 'roRegistrySection', '"s"')} : r.Write("k", "v") : CreateObject("roMfgTest").FactoryReset() : ? r.Exists("k")`,
    'false',
  ],
  [
    `${PORT} : ${heard('u', 'roUrlTransfer')} : u.SetUrl("http://localhost/") : ? u.AsyncGetToObject("roSyncSpec"); u.AsyncHead(); wait(0, port).GetResponseCode(); u.GetToFile("x"); u.Escape("a é")`,
    'truefalse-6-6a%20%C3%A9',
  ],
  [
    `${made('r', 'roRectangle', 0, 0, 9, 9)} : ? CreateObject("roClockWidget", r, invalid, {Time: 1, Rotation: 1}).SetBackgroundBitmap({Filename: "b.png"}, 1)`,
    'true',
  ],
])('%s', async (source, printed) => expect(await withoutNotes(source)).toEqual([printed]));

it('plays at the speed that is set', async () => {
  const source = `${PORT} : ${heard('v', 'roVideoPlayer')} : v.PlayFile("a.mp4") : v.SetPlaybackSpeed(2) : while wait(0, port) <> 8 : end while : ? "end"`;
  expect(await storyOf(source, { files })).toEqual(['0 a.mp4', '1 end']);
});

describe('what has no effect', () => {
  const source = [
    made('c', 'roCecInterface'),
    made('v', 'roVideoPlayer'),
    'for i = 1 to 3 : c.SendRawMessage(1) : v.SetVideoDelay(i) : next',
  ];

  it('is logged once', async () => expect(await outputOf(source)).toEqual(['1: ignored', '3: ignored']));

  it('is listed by check', async () =>
    expect((await check(cardWith(source))).problems.map(({ line, message }) => [line, message])).toEqual([
      [1, expect.stringContaining('roCecInterface has no effect')],
      [3, expect.stringContaining('SetVideoDelay has no effect')],
    ]));

  it('never answers a question with yes', () => {
    const questions = [...BUILT_INS.classes.values()].flatMap((one) =>
      [...one.methodNames, 'GetUnknown', 'IsUnknown', 'HasUnknown']
        .filter((name) => /^(Get|Is|Has|Read)/.test(name))
        .map((name) => [`${one.name}.${name}`, one.byName(name.toLowerCase())])
        .filter(([, method]) => method?.isIgnored),
    );
    expect(questions.length).toBeGreaterThan(30);
    expect(questions.filter(([, method]) => method.call({}, []) === true)).toEqual([]);
  });
});

describe('a card with a pool', () => {
  const pool = poolOf({ 'Opening film.mp4': video(2), 'Café.png': STILL, 'lost.png': undefined });
  const [film, picture] = Object.keys(pool).filter((path) => path.startsWith('pool/'));

  it('plays its files by their names, and passes over one that is not there', async () =>
    expect(await storyOf(POOL_SCRIPT, { files: pool, seconds: 3.5 })).toEqual([
      '0 Foyer',
      `0 ${film}`,
      `2 ${picture}`,
      '3 no lost.png',
      `3 ${film}`,
    ]));

  it('has no unused file, and no fault that its owner could mend', async () => {
    const { problems } = await check(
      cardWith([...POOL_SCRIPT, 'CreateObject("roCanvasWidget")'], { files: pool }),
    );
    expect(problems.map(({ severity, code }) => `${severity} ${code}`)).toEqual(['note unknown-class']);
  });

  it('compares, filters and refuses specs', async () => {
    const source = [
      `${made('a', 'roSyncSpec')} : a.ReadFromFile("local-sync.xml") : a.WriteToFile("copy.xml")`,
      `${made('b', 'roSyncSpec')} : ? b.ReadFromString("<other/>"); b.ReadFromFile("copy.xml"); a.EqualTo(b)`,
      'b = a.FilterFiles("download", {name: "lost.png"}) : ? b.GetFileList("download").Count(); a.EqualTo(b); a.LookupMetadata("server", "none")',
    ];
    expect(await outputOf(source, { files: pool })).toEqual(['falsetruetrue', ' 1false']);
  });
});
