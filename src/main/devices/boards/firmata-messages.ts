// The few messages of Firmata that buttons and lights need. Only a command byte has its top bit set.

const [DIGITAL_PORT, REPORT_PORT, SET_MODE, VERSION] = [0x90, 0xd0, 0xf4, 0xf9];
const MODES = { input: 0x00, output: 0x01, pullUp: 0x0b };

export const askVersion = (): number[] => [VERSION];
export const setMode = (pin: number, mode: keyof typeof MODES): number[] => [SET_MODE, pin, MODES[mode]];
/** A port is eight pins. A high level on an input turns its pull-up on. */
export const setPort = (port: number, levels: number): number[] => [
  DIGITAL_PORT | port,
  levels & 0x7f,
  levels >> 7,
];
/** The board answers with the port's levels at once, and again at every change. */
export const reportPort = (port: number): number[] => [REPORT_PORT | port, 1];

export type FirmataMessage =
  { type: 'version'; major: number; minor: number } | { type: 'port'; port: number; levels: number };

/** Passes over every other message, of any length. */
export class FirmataReader {
  private command = 0;
  private first: number | undefined;

  *push(bytes: Uint8Array): Generator<FirmataMessage> {
    for (const byte of bytes) {
      const { command, first } = this;
      if (byte & 0x80) [this.command, this.first] = [byte, undefined];
      else if (first === undefined) this.first = byte;
      else {
        this.command = 0;
        if (command === VERSION) yield { type: 'version', major: first, minor: byte };
        else if ((command & 0xf0) === DIGITAL_PORT)
          yield { type: 'port', port: command & 0x0f, levels: first | (byte << 7) };
      }
    }
  }
}
