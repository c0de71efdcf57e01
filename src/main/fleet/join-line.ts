import { hostname, networkInterfaces } from 'node:os';
import type { Enrolment } from '../../core/fleet/messages';
import { isOwnMachine } from '../../core/show/port-setup';

export interface Reach {
  /** What the fleet listens on. */
  host: string;
  port: number;
  isSecure: boolean;
  outsideBroker: URL | undefined;
}

const inUrl = (host: string): string => (host.includes(':') ? `[${host}]` : host);

/** The fleet's own name, as other machines are to use it. */
function ownHost({ host, isSecure }: Reach): string {
  if (!['0.0.0.0', '::'].includes(host)) return inUrl(host);
  const outward = Object.values(networkInterfaces())
    .flat()
    .find((one) => one?.family === 'IPv4' && !one.internal);
  // A certificate is for a name.
  return isSecure || !outward ? hostname() : outward.address;
}

export const addressOf = (reach: Reach, host = ownHost(reach)): string =>
  `${reach.isSecure ? 'https' : 'http'}://${host}:${reach.port}/`;

/** Bash, cmd and PowerShell all leave what is in double quotes alone, as long as it has none of their signs. */
function word(text: string): string {
  if (/^[\w@:/.+=-]+$/.test(text)) return text;
  if (/["$`\\!\p{Cc}]/u.test(text)) throw new Error(`${text} cannot be part of a command.`);
  return `"${text}"`;
}

/** `pageHost` is the one that the page was opened under, which is known to lead here. */
export function joinLine(
  reach: Reach,
  pageHost: string,
  {
    name,
    password,
    channel,
  }: { name: string; password: string; channel?: { name: string; publicKey: string } | undefined },
): Enrolment {
  const { isSecure, port, outsideBroker } = reach;
  const opened = new URL(`http://${pageHost}`).hostname;
  const host = isOwnMachine(opened) && !(isSecure && isOwnMachine(ownHost(reach))) ? ownHost(reach) : opened;
  const broker = new URL(outsideBroker ?? `${isSecure ? 'mqtts' : 'mqtt'}://${host}:${port}`);
  Object.assign(broker, {
    username: name,
    password,
    ...(isOwnMachine(broker.hostname) && { hostname: host }),
  });
  const content = channel
    ? ['--content', addressOf(reach, host) + encodeURIComponent(channel.name), '--key', channel.publicKey]
    : [];
  return {
    line: ['vitrine', 'join', broker.href, '--name', name, ...content].map(word).join(' '),
    brokerLine: outsideBroker ? `mosquitto_passwd -b /etc/mosquitto/passwd ${name} ${password}` : null,
    isLocalOnly: isOwnMachine(host),
  };
}
