import { taking, type Argument } from '../card/arguments';
import { parseAddress, parseSerialMode, parseWhole } from '../card/values';
import type { Ports } from './program';

/** How a table or playlist sets up the ports, whether it uses them or not. */
export interface PortSetup {
  serial: NonNullable<Ports['serial']>;
  udp: NonNullable<Ports['udp']>;
}

export type PortChange = (setup: PortSetup) => unknown;

export const defaultPorts = (): PortSetup => ({
  serial: { speed: 38_400, mode: '8N1' },
  udp: { receiverPort: 21_075, destinationPort: 21_075, destinationAddress: '255.255.255.255' },
});

/** By name alone: asking DNS about any other would already leave the machine. */
export const isOwnMachine = (host: string): boolean => /^(localhost|\[::1\]|127(\.\d{1,3}){3})$/i.test(host);

export const leavesMachine = ({ udp }: PortSetup): boolean => !isOwnMachine(udp.destinationAddress);

const positive = (takes: string, most: number): Argument<number> => ({
  takes,
  parse: (text) => parseWhole(text, most) || undefined,
});

const PORT = positive('a port, from 1 to 65535', 65_535);

const SERIAL_MODE: Argument<string> = {
  takes: 'data bits, parity and stop bits, such as 8N1',
  parse(text) {
    // A spreadsheet takes 8E1 for a number, and shows it as 8.00E+01 or 80.
    const typed = text
      .replace(/[.,]0*E\+0/i, 'E')
      .replace(/^(\d)(0{1,2})$/, (_, bits: string, zeros: string) => `${bits}E${zeros.length}`);
    return parseSerialMode(typed);
  },
};

const ADDRESS: Argument<string> = { takes: 'an IPv4 address, such as 192.168.1.20', parse: parseAddress };

const setting = <T>(
  { takes, parse }: Argument<T>,
  apply: (setup: PortSetup, value: T) => unknown,
): Argument<PortChange> => taking(takes, parse, (value) => (setup) => apply(setup, value));

export const PORT_ARGUMENTS = {
  serialportspeed: setting(
    positive('a speed, such as 9600', 10_000_000),
    ({ serial }, speed) => (serial.speed = speed),
  ),
  serialportmode: setting(SERIAL_MODE, ({ serial }, mode) => (serial.mode = mode)),
  udpreceiverport: setting(PORT, ({ udp }, port) => (udp.receiverPort = port)),
  udpdestinationport: setting(PORT, ({ udp }, port) => (udp.destinationPort = port)),
  udpdestinationaddress: setting(ADDRESS, ({ udp }, address) => (udp.destinationAddress = address)),
};
