import { keysOf, List } from '../machine/containers';
import { anything, native, optional, variadic, type Native } from '../machine/native';
import type { NetworkFacts } from '../runtime/network';
import { accepted, objectClass, unanswered } from '../runtime/object-class';
import { PlayerPart, type PlayerSide } from '../runtime/player-part';
import { unboxed, type Value } from '../values/values';
import { Handle, inertClass } from './handle';
import { SOURCE_METHODS } from './resource';

// The classes that set up a unit. None changes the PC, opens a port or keeps a password.

const NETWORK = new PlayerPart('network', ({ host }: PlayerSide<never>) => ({
  describe: () => host.network.describe(),
}));

function configOf({ hostname, address, netmask, mac }: NetworkFacts): Value {
  const mask = netmask.split('.').map(Number);
  const unknown = ['ip4_gateway', 'domain', 'time_server', 'configured_proxy', 'current_proxy'];
  return keysOf({
    ...Object.fromEntries(unknown.map((key) => [key, ''])),
    ...{ hostname, mdns_hostname: hostname, ethernet_mac: mac, ip4_address: address, ip4_netmask: netmask },
    ip4_broadcast: address
      .split('.')
      .map((part, at) => Number(part) | (255 - (mask[at] ?? 0)))
      .join('.'),
    ...{
      type: 'wired',
      dhcp: true,
      link: !address.startsWith('127.'),
      metric: 0,
      dns_servers: new List('roArray'),
    },
  });
}

const NETWORK_METHODS: Native<Handle>[] = [
  native(
    'GetCurrentConfig()',
    [],
    "An associative array. Its `ip4_address` is the machine's with `network.lan` on, and otherwise 127.0.0.1.",
    async ({ runtime }) => configOf(await NETWORK.of(runtime).describe()),
  ),
  native(
    'GetHostName()',
    [],
    'The machine\'s name with `network.lan` on, and otherwise "vitrine".',
    async ({ runtime }) => (await NETWORK.of(runtime).describe()).hostname,
  ),
  variadic('GetProxy|GetTimeServer|GetWiFiESSID|GetDomain()', 0, 'Always "".', () => ''),
  variadic('GetProxyBypass|ScanWiFi()', 0, 'Always an empty array.', () => new List('roArray')),
  accepted(
    'TestInterface|TestInternetConnectivity',
    'An associative array whose `ok` is false, and whose `diagnosis` is "not tested".',
    () => keysOf({ ok: false, diagnosis: 'not tested', log: new List('roArray') }),
  ),
  accepted('SetupDWS', 'Does nothing. It gives false, as true would ask for a reboot.', () => false),
  accepted(
    'Apply|SetDHCP|SetIP4Address|SetHostName|SetTimeServer|SetLoginPassword',
    'Accepted, with no effect, as is any other setter.',
  ),
];

const NO_PART = 'A PC has nothing of the kind. Setters give true, questions false, and getters nothing.';

export const ADMINISTRATION_CLASSES = [
  objectClass<Handle>('roNetworkConfiguration', {
    help: "Tells of the machine's network, and leaves it alone.",
    create: native(
      'roNetworkConfiguration(interface)',
      [optional(anything)],
      'Only the wired one, 0 or "eth0", can be made.',
      (runtime, name = 0) =>
        [0, 'eth0'].some((wired) => wired === unboxed(name))
          ? new Handle('roNetworkConfiguration', runtime)
          : null,
    ),
    ...{ methods: NETWORK_METHODS, shares: [SOURCE_METHODS], otherwise: unanswered, part: NETWORK },
  }),
  objectClass<Handle>('roMfgTest', {
    help: 'Resets what scripts have stored.',
    create: native('roMfgTest()', [], '', (runtime) => new Handle('roMfgTest', runtime)),
    methods: [
      native(
        'FactoryReset()',
        [],
        'Erases the keys that scripts have added to the registry. Counters and settings stay.',
        ({ runtime }) => runtime.system.resetRegistry(),
      ),
    ],
    ...{ shares: [SOURCE_METHODS], otherwise: unanswered, isLater: true },
  }),
  inertClass('roDeviceCustomization', 'It changes nothing.', [
    accepted(
      'WriteSplashScreen|IsEncryptionKeyPresent|FactoryReset',
      'Does nothing, and gives false.',
      () => false,
    ),
  ]),
  inertClass('roBrightPackage', 'It unpacks nothing. Unpack the archive onto the card beforehand.', [
    accepted('Unpack|UnpackFile', 'Does nothing, and gives false.', () => false),
  ]),
  inertClass('roNetworkHotplug', 'It sends no events.'),
  ...'roAudioConfiguration roVideoInput roDiskMonitor roCecInterface roBtManager roNetworkAdvertisement roVirtualKeyboard'
    .split(' ')
    .map((name) => inertClass(name, NO_PART)),
];
