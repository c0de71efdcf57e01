import * as z from 'zod/mini';
import { isPlayerName, LONGEST_NAME } from '../../core/fleet/topics';
import { parseBytes } from './board-table';
import { parsed, restarting, text, whole, type Setting } from './setting';
import { parsePublicKey } from './update-keys';

const PJLINK_PORT = 4352;

/** An address of one of these schemes, whose name and password can be read. */
function parseUrl(written: string, schemes: string[]): URL | undefined {
  try {
    const url = new URL(written);
    decodeURIComponent(url.username + url.password);
    return url.hostname && schemes.includes(url.protocol.slice(0, -1)) ? url : undefined;
  } catch {
    return undefined;
  }
}

export const parseBrokerUrl = (written: string): URL | undefined =>
  parseUrl(written, ['mqtt', 'mqtts', 'ws', 'wss']);

export const parseWebUrl = (written: string): URL | undefined => parseUrl(written, ['http', 'https']);

export const isFolderName = (written: string): boolean => !/^[a-z][a-z\d+.-]+:\/\//i.test(written);

export interface ProjectorAddress {
  host: string;
  port: number;
  password: string;
}

export function parseProjector(written: string): ProjectorAddress | undefined {
  const url = parseUrl(written, ['pjlink']);
  if (!url || url.pathname.length > 1 || url.search || url.hash) return undefined;
  const password = decodeURIComponent(url.password || url.username);
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port) || PJLINK_PORT, password };
}

function isTimeZone(name: string): boolean {
  try {
    return /^[a-z]/i.test(name) && Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}

const IN_PASSWORDS = 'In a password, write @ as %40, / as %2F, ? as %3F, # as %23 and % as %25';

const displayBytes = (state: string): Setting<string> =>
  parsed(
    parseBytes,
    '',
    'up to 32 bytes in hexadecimal, such as "02 50 4F 4E 03"',
    `With display.power=serial, the bytes that switch the display ${state}.`,
  );

export const NETWORK_SETTINGS = {
  'player.name': {
    ...text(
      `a name of up to ${LONGEST_NAME} characters, with no /, + or #`,
      "What this player is called over MQTT, in its group and in reports, in place of the host's name.",
    ),
    schema: z.string().check(z.refine((name) => !name || isPlayerName(name))),
  },
  'content.url': parsed(
    (written) => (isFolderName(written) ? written : parseUrl(written, ['http', 'https'])),
    '',
    `an http or https address, or a folder. ${IN_PASSWORDS}`,
    'The web folder that "vitrine publish" writes to. Its card plays while no stick does.',
  ),
  'content.key': parsed(
    parsePublicKey,
    '',
    'the public key that "vitrine publish" prints',
    'Only what is signed with the private key that belongs to it is taken from content.url.',
  ),
  'content.everySeconds': whole(1, 86_400, 60, 'How often content.url is looked at.'),
  'mqtt.url': parsed(
    parseBrokerUrl,
    '',
    `an address such as mqtt://NAME:PASSWORD@HOST:1883, or one with mqtts, ws or wss. ${IN_PASSWORDS}`,
    "The MQTT broker that is told of this player's health, and passes commands on to it.",
  ),
  'display.power': parsed(
    (written) => (written === 'serial' ? written : parseProjector(written)),
    'monitor',
    `monitor, serial or pjlink://[:PASSWORD@]HOST[:PORT]. ${IN_PASSWORDS}`,
    'How the display is switched off and on.',
  ),
  'display.on': displayBytes('on'),
  'display.off': displayBytes('off'),
  'display.port': text('a device path', "The display's serial port, in place of serial.port."),
  'display.speed': whole(50, 10_000_000, 9600, "The speed of the display's serial port, at 8N1."),
  'clock.timeZone': restarting(
    'player',
    parsed(
      (name) => isTimeZone(name) || undefined,
      '',
      'the name of a time zone, such as Europe/Berlin',
      "The time zone of schedules, clocks and counts, in place of the machine's.",
    ),
  ),
};
