import { keysOf } from '../machine/containers';
import { native, text, type Native } from '../machine/native';
import { accepted, objectClass, type ObjectClass } from '../runtime/object-class';
import { lowerCase, textOf } from '../values/bytes';
import { createHandle, type StatelessObject } from './handle';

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
];

function versionNumber(version: string): number {
  const [major = 0, minor = 0, build = 0] = version.split('.').map((part) => parseInt(part, 10) || 0);
  return major * 65_536 + minor * 256 + build;
}

const INFO_METHODS: Native<StatelessObject>[] = [
  native('GetModel()', [], 'The setting `script.model`.', ({ runtime }) =>
    runtime.encoding.stringOf(runtime.launch.model),
  ),
  native('GetVersion|GetBootVersion()', [], 'The setting `script.version`.', ({ runtime }) =>
    runtime.encoding.stringOf(runtime.launch.version),
  ),
  native(
    'GetVersionNumber|GetBootVersionNumber()',
    [],
    'The version as one number: major × 65536 + minor × 256 + build.',
    ({ runtime }) => versionNumber(runtime.launch.version),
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
  native('GetFamily()', [], 'Always "vitrine".', () => 'vitrine'),
  native('HasFeature(name)', [text], `True for ${FEATURES.join(', ')}.`, (_, name) =>
    FEATURES.includes(lowerCase(name)),
  ),
];

const handleClass = (name: string, help: string, methods: Native<StatelessObject>[] = []): ObjectClass =>
  objectClass<StatelessObject>(name, { help, create: createHandle(name), methods });

export const SYSTEM_CLASSES = [
  handleClass('roDeviceInfo', 'What the player says that it is.', INFO_METHODS),
  handleClass('roSystemLog', "The player's log.", [
    native('SendLine(s)', [text], 'Writes s to the log, as a `debug` line.', ({ runtime }, line) => {
      runtime.system.log(textOf(line.slice(0, 4096)));
    }),
  ]),
  objectClass<StatelessObject>('roNetworkConfiguration', {
    help: "The machine's network is left alone. Any other method gives true.",
    create: createHandle('roNetworkConfiguration'),
    methods: [
      native('GetCurrentConfig()', [], 'An associative array whose `ip4_address` is 127.0.0.1.', () =>
        keysOf({
          ip4_address: '127.0.0.1',
          ip4_netmask: '255.0.0.0',
          ip4_gateway: '',
          hostname: 'vitrine',
          ethernet_mac: '00:00:00:00:00:00',
          dhcp: true,
        }),
      ),
      native('GetHostName()', [], 'Always "vitrine".', () => 'vitrine'),
    ],
    otherwise: accepted,
  }),
  handleClass('roAudioOutput', 'The settings say where sound goes.', [
    accepted('SetVolume|SetMute|SetTone|SetAudioDelay'),
  ]),
  handleClass('roResourceManager', 'It exists only so that it can be passed to roClockWidget.', [
    accepted('SetLanguage'),
    native('GetResource(name)', [text], 'Always "".', () => ''),
  ]),
  handleClass('roBrightSignSplash', "The vendor's logo, which is not shown.", [accepted('Show|Hide')]),
];
