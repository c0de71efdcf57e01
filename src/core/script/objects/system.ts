import { fieldOf, List } from '../machine/containers';
import { anything, flag, native, optional, text, type Native } from '../machine/native';
import { ConsolePrinter } from '../runtime/console-printer';
import { versionNumber } from '../runtime/device';
import { accepted, needless, objectClass, unanswered, type ObjectClass } from '../runtime/object-class';
import { lowerCase } from '../values/bytes';
import { createHandle, Handle } from './handle';
import { SOURCE_METHODS } from './resource';
import { SEND_METHODS } from './writer';

const FEATURES = [
  'rs-232',
  '5v serial',
  'gpio connector',
  'ethernet',
  'networking',
  'usb',
  'rtc',
  'registry',
  'audio1',
  'audio2',
  'audio3',
  'hdmi',
  'vga',
  'ir',
  'findmemberfunction',
];

const INFO_METHODS: Native<Handle>[] = [
  native(
    'GetModel()',
    [],
    'The [model](scripts.md#later-players) that it plays the part of.',
    ({ runtime }) => runtime.encoding.stringOf(runtime.device.model),
  ),
  native('GetVersion|GetBootVersion()', [], 'Its version.', ({ runtime }) =>
    runtime.encoding.stringOf(runtime.device.version),
  ),
  native(
    'GetVersionNumber|GetBootVersionNumber()',
    [],
    'The version as one number: major × 65536 + minor × 256 + build.',
    ({ runtime }) => versionNumber(runtime.device.version),
  ),
  native(
    'GetDeviceUniqueId()',
    [],
    'Twelve characters that stay the same on this machine.',
    ({ runtime }) => runtime.launch.uniqueId,
  ),
  native('GetDeviceUptime()', [], 'Whole seconds since the player started.', ({ runtime }) =>
    runtime.polling.look(() => Math.floor(runtime.uptimeMs / 1000)),
  ),
  native(
    'FirmwareIsAtLeast|BootFirmwareIsAtLeast(version)',
    [text],
    'Whether its version is that, or a later one.',
    ({ runtime }, version) => versionNumber(runtime.device.version) >= versionNumber(version.slice(0, 100)),
  ),
  native(
    'GetUSBTopology(options)',
    [optional(anything)],
    'An empty array if `array` asks for one, and otherwise "".',
    (_, options) => (flag(fieldOf(options, 'array') ?? false) ? new List('roArray') : ''),
  ),
  native('GetFamily()', [], 'Always "vitrine".', () => 'vitrine'),
  native('HasFeature(name)', [text], `True for ${FEATURES.join(', ')}.`, (_, name) =>
    FEATURES.includes(lowerCase(name)),
  ),
];

const MOST_LINES = 1000;

class SystemLog extends Handle {
  readonly printer = new ConsolePrinter((lines) => {
    const { logged, system } = this.runtime;
    for (const line of lines) system.log(line);
    logged.splice(0, logged.push(...lines) - MOST_LINES);
  });
}

const handleClass = (name: string, help: string, methods: Native<Handle>[] = []): ObjectClass =>
  objectClass<Handle>(name, { help, create: createHandle(name), methods });

export const SYSTEM_CLASSES = [
  handleClass('roDeviceInfo', 'What the player says that it is.', INFO_METHODS),
  objectClass<SystemLog>('roSystemLog', {
    help: "The player's log. Each line is a `debug` line there.",
    create: native('roSystemLog()', [], '', (runtime) => new SystemLog('roSystemLog', runtime)),
    methods: [
      native(
        'ReadLog()',
        [],
        `An roArray of the last ${MOST_LINES} lines that this script has written.`,
        ({ runtime }) =>
          new List(
            'roArray',
            runtime.logged.map((line) => runtime.encoding.stringOf(line)),
          ),
      ),
      needless('SetSendEol|Flush', 'Is never needed.'),
    ],
    shares: [SEND_METHODS, SOURCE_METHODS],
  }),
  objectClass<Handle>('roAudioOutput', {
    help: 'The settings say where sound goes.',
    create: createHandle('roAudioOutput'),
    methods: [accepted('SetVolume|SetMute|SetTone|SetAudioDelay')],
    otherwise: unanswered,
  }),
  handleClass('roResourceManager', 'It exists only so that it can be passed to roClockWidget.', [
    accepted('SetLanguage'),
    native('GetResource(name)', [text], 'Always "".', () => ''),
  ]),
  handleClass('roBrightSignSplash', "The vendor's logo, which is not shown.", [accepted('Show|Hide')]),
];
