import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test as base } from '../fixtures.js';
import { isIdleScreen, isNear } from '../rig/colours.js';
import { readMarker } from '../rig/marker.js';
import { clip, still, text } from '../rig/media.js';
import { pdf } from '../rig/office.js';
import { page } from '../rig/pages.js';
import { RATE, strength } from '../rig/speaker.js';
import { RELEASES, systemWith } from './debian.js';
import { exfatStick, fat32Stick } from './stick-images.js';
import { eventually, switchOn } from './virtual-machine.js';

const SIZE = '800x600';
const AS_KIOSK = 'sudo -u vitrine vitrine';
/** The operator screen's buttons under Settings, on this screen. */
const BUTTONS = {
  testTone: [460, 156],
  jack: [220, 220],
  usb: [380, 220],
  exit: [603, 524],
  yes: [330, 332],
};
const CHOSEN = [242, 184, 98];

const TABLE = {
  'one.png': still(1, { size: SIZE }),
  'Zwei ü.png': still(2, { size: SIZE }),
  'autoplay.csv': text(
    'EVENTS,,elo:0:0:512:768,elo:512:0:512:768',
    'STATE,one.png,Execute CopyRegistry(counts.csv),Zwei ü.png:counter(Two)',
    'STATE,Zwei ü.png,one.png,one.png',
  ),
};
const [LEFT, RIGHT] = [
  [200, 300],
  [600, 300],
];
const VISITORS_KEYS = [
  ...['ctrl+q', 'ctrl+w', 'ctrl+r', 'ctrl+c', 'alt+f4', 'alt+tab', 'f11', 'esc', 'meta_l', 'ctrl+shift+i'],
  ...['ctrl+alt+f1', 'ctrl+alt+f2', 'ctrl+alt+backspace', 'alt+sysrq+b', 'alt+sysrq+k', 'power'],
  // systemd restarts at once after seven of these.
  ...Array(9).fill('ctrl+alt+delete'),
];

const test = base.extend({
  /** What a technician sees, hears and does at the machine. `machine` changes at a power cut. */
  async site({ folder }, use, testInfo) {
    const site = {
      async switchOn(system) {
        site.machine = await switchOn(system, folder);
      },
      async marker() {
        const { pixels, width, height } = await site.machine.grab();
        return readMarker(pixels.subarray((height / 2) * width * 4), width);
      },
      shows: (id) => eventually(`picture ${id}`, async () => (await site.marker()).clip === id),
      showsIdleScreen: () =>
        eventually('the idle screen', async () => isIdleScreen(await site.machine.grab())),
      /** An emulated sound card drops out often, so any tenth of a second at the right level will do. */
      listen(output) {
        let from = site.machine.samples(output).length;
        return (hertz, level) =>
          eventually(`${hertz} Hz from ${output}`, () => {
            const samples = site.machine.samples(output);
            for (; from + RATE / 10 < samples.length; from += RATE / 20)
              if (strength(samples.subarray(from, from + RATE / 10), hertz) > level) return true;
            return false;
          });
      },
      async doctor() {
        const { status, output } = await site.machine.attempt(`${AS_KIOSK} doctor --json`);
        const { checks } = JSON.parse(output);
        return { status, first: checks[0].name, ...Object.fromEntries(checks.map((one) => [one.name, one])) };
      },
      /** The words on the console that is in front, once they match. */
      readsOnConsole: (pattern) =>
        eventually(`${pattern} on the console`, async () =>
          pattern.exec(await site.machine.run('cat /dev/vcs$(fgconsole)')),
        ),
      async unlock() {
        await site.machine.press('ctrl+alt+shift+o');
        await eventually('the operator screen', () => site.isChosen([60, 60]));
        await site.machine.press('1', '2', '3', '4', 'ret');
        await eventually('its settings', () => site.isChosen([600, 60]));
      },
      /** It looks just beside the place, since the pointer covers that after a touch. */
      isChosen: async ([x, y]) => isNear((await site.machine.grab()).at(x - 3, y - 3), CHOSEN),
      photograph: (name) => site.machine.screenshot(testInfo.outputPath(`${name}.png`)),
    };
    await use(site);
    await site.photograph('at-the-end').catch(() => undefined);
    const events = await site.machine
      ?.attempt('cat /var/lib/vitrine/logs/events.jsonl', 30_000)
      .catch(() => undefined);
    if (events) writeFileSync(testInfo.outputPath('events.jsonl'), events.output);
    await site.machine?.cutPower();
    const journal = join(folder, 'journal.log');
    if (existsSync(journal)) copyFileSync(journal, testInfo.outputPath('journal.log'));
  },
});

for (const [name, release] of Object.entries(RELEASES)) {
  test(`the kiosk boots and plays on ${name}`, async ({ folder, site }) => {
    const system = await test.step('install the package', () =>
      systemWith(process.env.VITRINE_DEB, release, folder));
    const table = fat32Stick(folder, 'MY STICK', TABLE);
    const film = exfatStick(folder, 'BIG', {
      'film.mpg': clip(3, { codec: 'mpeg2', size: '320x240', rate: 5, frames: 40 }),
    });
    const run = (command) => site.machine.run(command);
    const touch = (at) => site.machine.touch(...at);
    const restart = async () => {
      const before = await run('cat /proc/sys/kernel/random/boot_id');
      await run('systemd-run --on-active=1 systemctl reboot');
      await eventually('a new boot', async () => {
        const answer = await site.machine
          .attempt('cat /proc/sys/kernel/random/boot_id', 3000)
          .catch(() => undefined);
        return answer && answer.output !== before;
      });
    };

    await test.step('install-kiosk and a restart give the idle screen', async () => {
      await site.switchOn(system);
      await site.machine.booted();
      await run('dpkg -s xserver-xorg-legacy && ufw enable');
      // An emulated processor is slow enough to be taken for a hang.
      await run(
        'vitrine install-kiosk --pin 1234 --no-stick-key --set recovery.hangSeconds=120 --set operator.closeSeconds=600',
      );
      await restart();
      await site.showsIdleScreen();
      await site.photograph('idle');
      expect(await run('ufw status')).toMatch(/^21080:21089\/udp +ALLOW/m);
      expect(await run('udevadm test /sys/class/tty/ttyS0 2>&1 | grep vitrine')).toMatch(
        /^Reading rules file: \S+\n$/,
      );
      // With no chip to drive, the real gpiomon is found and started, and fails only at that.
      const gpio = await site.machine.attempt(
        'vitrine devices watch --for 5 --data-dir /tmp/gpio --set "button.0=gpio /dev/null 17"',
      );
      expect(gpio.output).toMatch(
        /GPIO line 17 of \/dev\/null cannot be used: gpiomon: (error waiting|cannot find GPIO chip|unable to open chip)/,
      );
      expect(await site.doctor()).toMatchObject({
        status: 1,
        first: 'player',
        player: { state: 'error', found: expect.stringContaining('Plug in a USB stick') },
        display: { state: 'fine' },
      });
      expect(await run('sudo -u vitrine XDG_RUNTIME_DIR=/run/user/$(id -u vitrine) pactl info')).toMatch(
        new RegExp(`Server Name: .*${release.soundServer}`),
      );
    });

    await test.step('an exFAT stick plays with sound, and is pulled', async () => {
      const hears = site.listen('jack');
      const pull = await site.machine.plugIn(film.image);
      await site.shows(3);
      const first = await site.marker();
      await eventually(
        'another frame',
        async () => (await site.marker()).frame > 0 && (await site.marker()).frame !== first.frame,
      );
      await hears(1000, 0.4);
      expect(await site.doctor()).toMatchObject({
        status: 0,
        player: { state: 'fine', found: expect.stringContaining('shows film.mpg from BIG') },
        sound: { state: 'fine', found: expect.stringContaining('at 100%') },
      });
      await pull();
      await site.showsIdleScreen();
    });

    await test.step('a FAT32 stick answers touches, and CopyRegistry reaches it', async () => {
      const pull = await site.machine.plugIn(table.image);
      await site.shows(1);
      expect(await site.marker()).toMatchObject({ left: 0, right: 800 });
      for (const [at, picture] of [
        [RIGHT, 2],
        [LEFT, 1],
      ])
        await touch(at).then(() => site.shows(picture));
      await touch(LEFT);
      await eventually('the export', () =>
        run('grep -c "registry was written" /var/lib/vitrine/logs/events.jsonl').catch(() => false),
      );
      await pull();
      expect(table.read('counts.csv')).toBe('User\r\nTwo,1\r\n');
      await site.showsIdleScreen();
    });

    await test.step('a PDF and a web page play in the sandbox', async () => {
      const files = {
        'a.pdf': pdf([4]),
        'b.html': page(5, "onpointerdown = () => vitrine.send('done')"),
        'autoplay.csv': text(
          'EVENTS,,elo:0:0:512:768,page:done',
          'STATE,a.pdf#1,b.html',
          'STATE,b.html,,a.pdf#1',
        ),
      };
      const pull = await site.machine.plugIn(fat32Stick(folder, 'OFFICE', files).image);
      await site.shows(4);
      for (const picture of [5, 4]) await touch(LEFT).then(() => site.shows(picture));
      await pull();
      await site.showsIdleScreen();
    });

    await test.step("a visitor's keys do nothing", async () => {
      await site.machine.plugIn(table.image);
      await site.shows(1);
      const state = () =>
        run('cat /proc/sys/kernel/random/boot_id; fgconsole; pgrep -x Xorg; pgrep -f "[-]-type=renderer"');
      const before = await state();
      await site.machine.press(...VISITORS_KEYS);
      // Input keeps its order, so the keys have all been dealt with once this touch is answered.
      await touch(RIGHT);
      await site.shows(2);
      expect(await state()).toBe(before);
    });

    await test.step('the operator chooses the sound output, and hears a test tone there', async () => {
      await site.machine.plugInSpeaker();
      await site.unlock();
      for (const output of ['usb', 'jack', 'usb']) {
        await eventually(`${output} to be chosen`, async () => {
          await touch(BUTTONS[output]);
          return new RegExp(`^${output}`, 'i').test(await run(`${AS_KIOSK} settings get sound.output`));
        });
        await eventually(`${output} to be in use`, () => site.isChosen(BUTTONS[output]));
        const hears = site.listen(output);
        await touch(BUTTONS.testTone);
        await hears(440, 0.1);
        await hears(660, 0.1);
      }
      await site.photograph('operator');
      await touch(BUTTONS.jack);
      await eventually('the jack to be in use', () => site.isChosen(BUTTONS.jack));
      await site.machine.press('esc');
    });

    await test.step('after a power cut it plays again, with its counters and output, and with no xserver-xorg-legacy', async () => {
      await run('dpkg --purge xserver-xorg-legacy && sync');
      await site.machine.cutPower();
      await site.switchOn(system);
      await site.machine.plugInSpeaker();
      await site.machine.plugIn(table.image);
      await site.shows(1);
      await site.machine.booted();
      expect(JSON.parse(await run(`${AS_KIOSK} registry --json`))).toEqual({ User: { Two: '2' } });
      const hears = site.listen('jack');
      const pull = await site.machine.plugIn(film.image);
      await hears(1000, 0.4);
      await pull();
      await site.shows(1);
    });

    await test.step('an X server that fails says why, and is tried again', async () => {
      const wrong = '/etc/X11/xorg.conf.d/wrong.conf';
      await run(
        `mkdir -p $(dirname ${wrong}); echo 'Section "Nonsense"' > ${wrong}; systemctl restart vitrine`,
      );
      const cause = /Nonsense.* not a valid section/;
      await site.readsOnConsole(cause);
      await site.photograph('no-display');
      await eventually('another console', async () => {
        await site.machine.press('ctrl+alt+f2');
        return (await run('sleep 15; fgconsole')) === '2\n';
      });
      await site.readsOnConsole(/kiosk login:/);
      expect(await site.doctor()).toMatchObject({
        status: 1,
        player: { state: 'error' },
        display: { state: 'error', found: expect.stringMatching(cause) },
      });
      await run(`rm ${wrong}`);
      await site.machine.press('ctrl+alt+f7');
      await site.shows(1);
      expect(await run('journalctl -u vitrine')).toMatch(cause);
    });

    await test.step('an Electron with no sandbox gives the command that mends it', async () => {
      await run(
        'sysctl kernel.unprivileged_userns_clone=0; chmod 755 /opt/Vitrine/chrome-sandbox; systemctl restart vitrine',
      );
      await site.readsOnConsole(/does not let Electron make its sandbox/);
      await site.photograph('no-sandbox');
      const { sandbox } = await site.doctor();
      const repair = sandbox.fix.replace('Run: ', '');
      expect(await site.machine.attempt('vitrine install-kiosk')).toEqual({
        status: 1,
        output: expect.stringContaining(repair),
      });
      await run(repair);
      await site.shows(1);
    });

    await test.step("the operator's exit gives a console, and an upgrade renews the kiosk's files", async () => {
      await site.unlock();
      await touch(BUTTONS.exit);
      await eventually('the question', async () => !(await site.isChosen([600, 60])));
      await touch(BUTTONS.yes);
      await site.readsOnConsole(/kiosk login:/);
      expect((await site.machine.attempt('systemctl is-active vitrine')).output).toBe('inactive\n');
      expect(await site.doctor()).toMatchObject({
        status: 1,
        player: { found: expect.stringContaining('operator has left') },
      });
      await run(
        'echo exit > /etc/vitrine/start-display; /var/lib/dpkg/info/vitrine.postinst configure 0.0.1',
      );
      await run('systemctl start vitrine');
      await site.shows(1);
    });

    await test.step('--undo gives the machine back, and keeps the counters', async () => {
      await run('vitrine install-kiosk --undo');
      await restart();
      await run('systemctl is-system-running --wait || true');
      await site.readsOnConsole(/kiosk login:/);
      expect(await run('ufw status')).toBe('Status: active\n');
      expect(
        await site.machine.attempt('pgrep -u vitrine; find /etc -type f,l -path "*vitrine*"'),
      ).toMatchObject({ output: '' });
      expect(JSON.parse(await run(`${AS_KIOSK} registry --json`))).toEqual({ User: { Two: '2' } });
    });
  });
}
