import { note, problemAt, type Problem } from '../problem';
import type { Contents } from '../show/contents';

/** What the operator has allowed cards to reach. */
export interface Reach {
  hasSerialPort: boolean;
  reachesLan: boolean;
}

export const NO_REACH: Reach = { hasSerialPort: false, reachesLan: false };

const SERIAL =
  'this card uses a serial port, and none is set. On the player, run: vitrine settings set serial.port PATH. "vitrine devices" lists the paths.';
const LAN =
  'this card uses the network, and stays inside the player for now. To reach other machines, run on it: vitrine settings set network.lan true';

/** What a show asks for that the settings do not give. */
export function unmetNeeds(show: Contents | null, { hasSerialPort, reachesLan }: Reach): Problem[] {
  return (
    [
      ['serial', hasSerialPort, SERIAL],
      ['lan', reachesLan, LAN],
    ] as const
  ).flatMap(([need, isMet, message]) => {
    const place = show?.needs.get(need);
    return place && !isMet ? problemAt(place, note('needs-device', message)) : [];
  });
}
