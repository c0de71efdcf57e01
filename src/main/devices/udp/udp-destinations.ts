import type { networkInterfaces } from 'node:os';

export const LOOPBACK = '127.0.0.1';
export const EVERYONE = '255.255.255.255';

function broadcastOf({ address, netmask }: { address: string; netmask: string }): string {
  const mask = netmask.split('.').map(Number);
  return address
    .split('.')
    .map((part, index) => Number(part) | (255 - (mask[index] ?? 0)))
    .join('.');
}

/** Where a datagram for `address` really goes. */
export function destinationsOf(
  address: string,
  isLan: boolean,
  interfaces: typeof networkInterfaces,
): string[] {
  if (!isLan) return [address.startsWith('127.') ? address : LOOPBACK];
  if (address !== EVERYONE) return [address];
  // That address itself follows the default route, and an exhibit's own network often has none.
  const networks = Object.values(interfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family, internal, netmask }) => family === 'IPv4' && !internal && netmask !== EVERYONE);
  return networks.length ? [...new Set(networks.map(broadcastOf))] : [LOOPBACK];
}
