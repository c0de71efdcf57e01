import { describe, expect, it } from 'vitest';
import { describeProblem } from '../problem';
import { BROKEN, check, LINK_OUT, memoryCard, problemsOf, sound, STILL, video } from '../testing/memory-card';

const media = {
  'a.png': STILL,
  'b.png': STILL,
  'whale.mpg': video(5),
  'song.mp3': sound(3),
  'bad.png': BROKEN,
};
const cardOf = (rows, more) => ({ ...media, ...more, 'autoplay.csv': rows });
const found = (...card) => problemsOf(cardOf(...card));
const said = async (...card) => (await check(cardOf(...card))).problems.map(describeProblem).join('\n');
const tableOf = async (...card) => (await memoryCard(cardOf(...card))).show;
const ONE_STATE = ['EVENTS,,button:0', 'STATE,a.png,a.png'];

describe('check names the cell and the likely fix', () => {
  it('of a missing state', async () => {
    const rows = [
      '',
      'A title',
      '',
      'EVENTS,,button:0,button:1',
      '',
      'STATE,a.png,whale.mpg',
      'STATE,whale.mpg,a.png,whale.mgp',
    ];
    expect(await said(rows)).toBe(
      'error: autoplay.csv, cell D7: there is no state "whale.mgp". Did you mean "whale.mpg"?',
    );
    expect((await check(cardOf(rows))).problems).toMatchObject([{ line: 7, column: 4, cell: 'D7' }]);
  });

  it.each([
    ['b.png', /The file is on the card: add a STATE row/],
    ['/a.png', /Did you mean "a.png"/],
    ['a', /Did you mean "a.png"/],
    ['#REF!', /a formula that failed/],
    ['Execute CopyRegistery(x.csv)', /Did you mean "CopyRegistry"/],
    ['a.png:countr(K)', /Did you mean "counter"/],
    ['a.png:counter()', /has no key/],
    ['a.png:counter(K', /bracket here is not closed/],
    ['a.png:gpios(9)', /no light "9"/],
    ['a.png:gpios(1):gpios(2)', /only the first gpios/],
  ])('of the cell %s', async (cell, message) => {
    const text = await said(['EVENTS,,button:0', `STATE,a.png,${cell}`]);
    expect(text).toMatch(/^\w+: autoplay.csv, cell C2: [^\n]*$/);
    expect(text).toMatch(message);
  });

  it.each([
    ['timout:5', /Did you mean "timeout:5"/],
    ['timeout 5', /Did you mean "timeout:5"/],
    ['video end', /Did you mean "videoend"/],
    ['timecode:5', /not an event/],
    ['timeout:soon', /takes a number of seconds/],
    ['"timeout:1,500"', /thousands or decimals/],
    ['timeout:2,5', /cell D1.*write "timeout:2.5"/],
    ['button:13', /0 to 12/],
    ['elo:0:0:100', /x:y:width:height/],
    ['eloc:0:0:0', /sizes above 0/],
    ['relor:0:0:9:9:1:a.png', /on-picture:off-picture/],
    ['relor:0:0:9:9:1:c.png:a.png:-1:-1', /no file "c.png"/],
    ['keyboard:ab', /one character/],
    ['remote:LEFT', /NORTH, SOUTH/],
    ['elo:1000:0:100:100', /reaches past.*1024 by 768.*TOUCHGRID/],
    ['eloc:1500:900:20', /lies outside/],
  ])('of the heading %s', async (heading, message) => {
    const text = await said([`EVENTS,,${heading}`, 'STATE,a.png,a.png']);
    expect(text).toMatch(/^\w+: autoplay.csv, cell [CD]1: [^\n]*$/);
    expect(text).toMatch(message);
  });

  it('of files that are missing, broken, off the card or not media', async () => {
    const names = ['whael.mpg', 'bad.png', '../x.png', 'link.png', 'more.brs'];
    const rows = ['EVENTS,,button:0', ...names.map((name, row) => `STATE,${name},${names[(row + 1) % 5]}`)];
    expect(await found(rows, { 'link.png': LINK_OUT })).toEqual([
      'B2 missing-file',
      'B3 bad-media',
      'B4 outside-card',
      'B5 outside-card',
      'B6 not-media',
    ]);
  });

  it('of unreachable states and dead ends, counting only events that can fire', async () => {
    const rows = [
      'EVENTS,,button:0,videoend',
      'STATE,a.png,b.png',
      'STATE,b.png,:counter(K),whale.mpg',
      'STATE,whale.mpg,a.png',
    ];
    expect(await found(rows)).toEqual(['B3 dead-end', 'D3 never-fires', 'B4 unreachable-state']);
  });

  it('of regions that overlap, only where one state uses both for different things', async () => {
    const heading = 'EVENTS,,elo:0:0:100:100,elo:100:0:100:100,eloc:150:120:21,elo:0:0:1024:768';
    expect(await found([heading, 'STATE,a.png,b.png,a.png', 'STATE,b.png,a.png,,,a.png'])).toEqual([]);
    expect(await said([heading, 'STATE,a.png,b.png,a.png,b.png', 'STATE,b.png,,a.png,b.png'])).toMatch(
      /^warning: autoplay.csv, cell E2: the regions in D1 and E1 overlap.*D2 wins[^\n]*$/,
    );
  });

  it('of rows and columns that are ignored, but not of notes', async () => {
    const rows = [
      'Status',
      'VIDEOMOD,auto',
      'STATE,b.png',
      'EVENTS,File,button:0',
      'STATE,a.png,a.png,a.png,my note',
      'STAT,b.png',
      ',b.png',
      'b.png',
      'Ask Reception',
      '#STATE,b.png',
    ];
    expect(await found(rows)).toEqual([
      'A2 ignored-row',
      'A3 ignored-row',
      'D5 no-heading',
      'A6 ignored-row',
      'A7 ignored-row',
      'A8 ignored-row',
    ]);
    expect(await found(['EVENTS,button:0', 'STATE,a.png'])).toEqual(['B1 misplaced-heading']);
  });

  it('of mistakes in parallel tables', async () => {
    const more = [
      'NEXT',
      'STATE,song.mp3,a.png,song.mp3',
      'NEXT',
      'STATE,b.png',
      'NEXT',
      'STATE,song.mp3',
      'NEXT',
      'STATE,x.mp3',
    ];
    expect(await found(['EVENTS,,button:0,elo:0:0:9:9', 'STATE,a.png', ...more])).toEqual([
      ...['C4 missing-state', 'D4 never-fires', 'B6 no-screen', 'B8 repeated-state', 'A9 too-many-tables'],
    ]);
  });

  it('past column Z', async () => {
    expect(await found([`EVENTS${','.repeat(27)}nonsense`, 'STATE,a.png'])).toEqual(['AB1 unknown-heading']);
  });

  it('and names the setting for a serial port or UDP', async () => {
    expect(await said(['EVENTS,,serial:go', 'STATE,a.png:udpSend(x),a.png'])).toMatch(
      /^note.*serial\.port.*\nnote.*network\.lan/,
    );
  });
});

describe('a table that cannot be played falls through to the next rank', () => {
  it.each([
    [['STATE,a.png'], /no EVENTS row.*add a row/],
    [['EVENT,,button:0', 'STATE,a.png'], /Is "EVENT" meant to be EVENTS/],
    [['"EVENTS,,button:0";', '"STATE,a.png";'], /in a single cell/],
    [['EVENTS,,button:0'], /cell A1: there is no state/],
  ])('%j', async (rows, message) => {
    const { plays, problems } = await check(cardOf(rows, { 'autoplay.bsp': 'a.png' }));
    expect([plays, problems.length]).toEqual(['autoplay.bsp', 1]);
    expect(describeProblem(problems[0])).toMatch(message);
  });
});

describe('keywords', () => {
  it('set the look of pictures and videos, and of each table’s sound files', async () => {
    const rows = [
      ...[
        'videomode,800x600x60p',
        'IMAGEMODE,2',
        'VIEWMODE,1',
        'TRANSITION,15',
        'VIDEOPLAYERAUDIOMODE,2',
        'VIDEOPLAYERAUDIOVOLUME,250',
      ],
      ...[
        'VIDEOPLAYERAUDIOOUTPUT,3',
        'VIDEOPLAYERAUDIOSTEREOMAPPING,1',
        'AUDIOPLAYERAUDIOVOLUME,40',
        'AUDIOPLAYERAUDIOOUTPUT,1',
      ],
      ...[
        'GPIOENABLEINPUT,1',
        'GPIOENABLEOUTPUT,2',
        'NETWORKTIMER,x,y',
        'VIDEOPLAYERDIGITALAUDIOOUTPUT,0',
        'AUDIOPLAYERDIGITALAUDIOOUTPUT,0',
      ],
      ...[
        'EVENTS,,button:0',
        'STATE,whale.mpg,song.mp3',
        'STATE,song.mp3,whale.mpg',
        'NEXT',
        'AUDIOPLAYERAUDIOSTEREOMAPPING,0',
        'STATE,/song.mp3',
      ],
    ];
    expect(await found(rows)).toEqual([]);
    expect((await tableOf(rows)).states.map(({ look }) => look)).toMatchObject([
      {
        canvas: { width: 800 },
        imageMode: 2,
        viewMode: 1,
        transition: 15,
        audioMode: 2,
        volume: 100,
        audioOutput: 3,
        audioChannel: 1,
      },
      { volume: 40, audioOutput: 1, audioChannel: 2 },
      { volume: 100, audioChannel: 0 },
    ]);
  });

  it('set up a port only if the table uses it', async () => {
    const rows = [
      'SERIALPORTSPEED,9600',
      'SERIALPORTMODE,"7,00E+02"',
      'UDPRECEIVERPORT,5000',
      'UDPDESTINATIONPORT,5001',
      'UDPDESTINATIONADDRESS,127.0.0.1',
    ];
    expect((await tableOf([...rows, ...ONE_STATE])).ports).toEqual({ serial: null, udp: null });
    expect((await tableOf([...rows, 'EVENTS,,udp:x', 'STATE,a.png,Execute SerialSend(y)'])).ports).toEqual({
      serial: { speed: 9600, mode: '7E2' },
      udp: { receiverPort: 5000, destinationPort: 5001, destinationAddress: '127.0.0.1' },
    });
  });

  it('with a bad value are ignored, with a warning at the value', async () => {
    const rows = [
      'IMAGEMODE,7',
      'TOUCHGRID,wide',
      'UDPDESTINATIONADDRESS,1.2.3',
      'REGISTRYSECTION,A',
      'REGISTRYSECTION,B',
      ...ONE_STATE,
    ];
    expect(await found(rows)).toEqual([
      'B1 bad-value',
      'B2 bad-value',
      'B3 bad-value',
      'B5 repeated-keyword',
    ]);
    expect(await tableOf(rows)).toMatchObject({ look: { imageMode: 1 }, grid: { width: 1024 } });
  });
});

describe('CopyRegistry', () => {
  const rows = (name) => ['EVENTS,,button:0', `STATE,a.png,Execute CopyRegistry(${name})`];
  const others = { 'winter.csv': ONE_STATE, 'Old/Counts.CSV': 'Events\r\nK,1', out: LINK_OUT };

  it.each([
    ['usb1:/counts.txt', 'counts.txt'],
    ['old\\counts.csv', 'Old/Counts.CSV'],
    ['OLD/new/x.csv', 'Old/new/x.csv'],
  ])('writes %s to %s', async (name, file) =>
    expect([...(await tableOf(rows(name), others)).exports]).toEqual([file]),
  );

  it.each([
    '../x.txt',
    'out/x.txt',
    'A.PNG',
    'new.mp4',
    'autoplay.csv',
    'autoplay.csv.',
    'autoschedule.txt',
    'autorun.bas',
    'x.bsp',
    'winter.csv',
    'a.png:x',
    'nul.txt',
  ])('refuses %s', async (name) => {
    expect(await found(rows(name), others)).toEqual(['C2 bad-export']);
    expect((await tableOf(rows(name), others)).states[0].cells[0].effects).toEqual([]);
  });
});
