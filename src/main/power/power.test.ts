import { describe, expect, it, onTestFinished } from 'vitest';
import { startProjector } from '../../../e2e/rig/projector.js';
import { SimulatedClock } from '../../core/clock';
import { cableFor, eventually, realDevices } from '../devices/testing/bench';
import { RecentEvents } from '../operator/recent-events';
import { parseProjector } from '../settings/network-settings';
import { DisplayPower } from './display-power';
import { Projector } from './projector';
import { SerialDisplay } from './serial-display';

function pass(clock, ms) {
  for (const end = clock.now() + ms; clock.stepTowards(end););
}

describe('a projector', () => {
  async function connected(given, password = given?.password ?? '') {
    const real = await startProjector(given);
    const [clock, recent, logged] = [new SimulatedClock(), new RecentEvents(Date.now), []];
    const address = parseProjector(`pjlink://:${encodeURIComponent(password)}@127.0.0.1:${real.port}`);
    const projector = new Projector(
      address,
      (event, about) => (logged.push(event), recent.onEvent(event, about)),
      clock,
    );
    onTestFinished(() => projector.close().then(real.close));
    /** Lets its time run until the check holds. */
    const inTime = (check, stepMs = 1000) => eventually(() => (pass(clock, stepMs), check()));
    return {
      real,
      projector,
      inTime,
      recent,
      problems: () => logged.filter(({ type }) => type === 'problem'),
    };
  }

  it.each([
    ['no password', {}, 77],
    ['MD5, in class 1', { password: 'p@ss:/#', logIn: 'md5', level: 1 }, null],
    ['SHA-256', { password: 'JBMIA', logIn: 'sha256' }, 77],
  ])('is switched and read, with %s', async (_, given, filterHours) => {
    const { real, projector, inTime, problems } = await connected({ ...given, isQuick: true });
    projector.set(true);
    await inTime(() =>
      expect(projector.state).toEqual({ power: 'on', lampHours: [1234], filterHours, errors: [] }),
    );
    expect([real.switched, problems()]).toEqual([['on'], []]);
  });

  it('is asked until it has warmed up and will switch off, and again after a cut in its mains', async () => {
    const { real, projector, inTime } = await connected({ power: 'warming' });
    projector.set(false);
    await inTime(() => expect(projector.state.power).toBe('warming'));
    real.settle();
    await inTime(() => expect(projector.state.power).toBe('cooling'));
    real.settle();
    await inTime(() => expect(projector.state.power).toBe('off'));
    real.power = 'on';
    await inTime(() => expect(real.switched).toEqual(['off', 'off']));
  });

  it('lists its errors for as long as it has them', async () => {
    const { real, inTime, recent } = await connected({ errors: '020010' });
    await inTime(() =>
      expect(recent.details).toMatchObject([
        { message: expect.stringContaining('lamp error, filter warning') },
      ]),
    );
    real.errors = '000000';
    await inTime(() => expect(recent.details).toEqual([]), 30_000);
  });

  it.each([
    [{ password: 'right', logIn: 'sha256' }, 'wrong', 'projector-password', 'refuses the password'],
    [{ password: 'right', logIn: 'md5' }, 'wrong', 'projector-password', 'refuses the password'],
    [{ password: 'right' }, '', 'projector-password', 'asks for a password'],
    [{ greeting: 'SSH-2.0' }, '', 'projector-lost', 'does not speak PJLink'],
    [{ power: 'cooling' }, '', 'projector-stuck', 'does not switch on'],
  ])('gives one problem with %j', async (given, password, code, words) => {
    const { projector, inTime, problems } = await connected(given, password);
    projector.set(true);
    await inTime(
      () => expect(problems()).toMatchObject([{ code, message: expect.stringContaining(words) }]),
      60_000,
    );
    expect(JSON.stringify(problems())).not.toContain('wrong');
  });

  it('is found again after it was away', async () => {
    const { real, projector, inTime, recent } = await connected();
    real.close();
    projector.set(true);
    await inTime(() => expect(recent.details).toMatchObject([{ code: 'projector-lost' }]));
    const again = await startProjector({ port: real.port });
    onTestFinished(again.close);
    await inTime(() => expect([again.switched, recent.details]).toEqual([['on'], []]));
  });
});

describe('a serial display', () => {
  function display(settings) {
    const [{ devices, problems }, clock] = [realDevices(settings), new SimulatedClock()];
    const serial = new SerialDisplay(devices.host, devices.serial, clock);
    onTestFinished(() => serial.close());
    return { serial, clock, problems };
  }

  it('is sent its bytes once it is plugged in, and again in case it was cooling', async () => {
    const cable = cableFor();
    const { serial, clock } = display({
      'display.port': cable.path,
      'display.on': '02 4F 4E',
      'display.off': '00ff',
    });
    serial.set(false);
    serial.set(true);
    await cable.plugIn();
    await eventually(() => expect(cable.received.toString('hex')).toBe('024f4e'));
    pass(clock, 30_000);
    await eventually(() => expect(cable.received.toString('hex')).toBe('024f4e024f4e'));
    serial.set(false);
    await eventually(() => expect(cable.received.toString('hex')).toBe('024f4e024f4e00ff'));
  });

  it('names the setting that it lacks', () => {
    const { serial, problems } = display({ 'display.on': '01' });
    serial.set(true);
    serial.set(false);
    expect(problems().map((problem) => problem.split(':')[0])).toEqual(['display.port', 'display.off']);
  });
});

describe('the display', () => {
  function following() {
    const [clock, switched] = [new SimulatedClock(), []];
    const power = new DisplayPower(clock, {
      switchTo: (isOn) => switched.push(isOn),
      blackOut: () => undefined,
    });
    const card = (isOn, ms = 5000) => (power.toStage({ type: 'screen', powerSave: !isOn }), pass(clock, ms));
    return { power, clock, switched, card };
  }

  it('strikes no lamp for a start or a new card at night, and does not blink', () => {
    const { power, clock, switched, card } = following();
    power.toStage({ type: 'reset', notice: {} });
    pass(clock, 5000);
    for (let shows = 0; shows < 2; shows++) {
      power.toStage({ type: 'reset', notice: null });
      card(true, 500);
      card(false, 60_000);
    }
    card(true);
    card(false, 100);
    card(true);
    expect(switched).toEqual([false, true]);
  });

  it('stays as the office has said until the opening hours next change, but shows the operator screen', () => {
    const { power, clock, switched, card } = following();
    card(true);
    power.overrule('off');
    card(true);
    power.toStage({ type: 'operator', view: {} });
    power.toStage({ type: 'operator', view: null });
    pass(clock, 5000);
    card(false);
    card(true);
    expect(switched).toEqual([true, false, true, false, true]);
  });
});
