import type { Point } from '../../../core/media';

const PACKET_BYTES = 10;
const [LEAD_IN, TOUCH] = [0x55, 0x54];
const FIRST_CONTACT = 0x01;
const CHECKSUM_SEED = 0xaa;

/** Finds the first contacts in what an Elo SmartSet controller sends. Places are as the panel gives them. */
export class EloPackets {
  private rest = Buffer.alloc(0);

  *push(chunk: Buffer): Generator<Point> {
    const bytes = Buffer.concat([this.rest, chunk]);
    let at = bytes.indexOf(LEAD_IN);
    while (at >= 0 && at + PACKET_BYTES <= bytes.length) {
      const packet = bytes.subarray(at, at + PACKET_BYTES);
      const sum = packet.subarray(0, -1).reduce((total, byte) => total + byte, CHECKSUM_SEED);
      const isSound = (sum & 0xff) === packet.at(-1);
      if (isSound && packet[1] === TOUCH && packet.readUInt8(2) & FIRST_CONTACT)
        yield { x: packet.readUInt16LE(3), y: packet.readUInt16LE(5) };
      at = bytes.indexOf(LEAD_IN, at + (isSound ? PACKET_BYTES : 1));
    }
    this.rest = Buffer.from(at < 0 ? [] : bytes.subarray(at));
  }
}
