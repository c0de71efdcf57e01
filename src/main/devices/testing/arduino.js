import { cableFor } from './bench';

const LENGTHS = { 0xf9: 1, 0xf4: 3, 0xf5: 3, 0xd0: 2, 0xd1: 2 };
const [INPUT, OUTPUT, PULL_UP] = [0x00, 0x01, 0x0b];

/** A model of StandardFirmata on an Uno, on a real pseudo-terminal. */
export function arduino(version = [2, 5]) {
  let [pending, modes, levels, reported] = [[], [], [], new Set()];
  const grounded = new Set();
  const reads = (pin) => (modes[pin] === PULL_UP || modes[pin] === INPUT) && !grounded.has(pin);
  const report = (port) => {
    const value = [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => sum | (reads(port * 8 + bit) << bit), 0);
    if (reported.has(port)) cable.send([0x90 | port, value & 0x7f, value >> 7]);
  };
  const cable = cableFor((bytes) => {
    for (const byte of bytes) {
      if (pending.push(byte) < LENGTHS[pending[0]]) continue;
      const [command, pin, value] = pending.splice(0);
      if (command === 0xf9) cable.send([0xf9, ...version]);
      else if (command === 0xf4) modes[pin] = value;
      else if (command === 0xf5) levels[pin] = modes[pin] === OUTPUT && value === 1;
      else {
        reported.add(command & 0x0f);
        report(command & 0x0f);
      }
    }
  });
  const forget = () => ([pending, modes, levels, reported] = [[], [], [], new Set()]);
  return {
    path: cable.path,
    plugIn: () => cable.plugIn(),
    unplug: () => cable.unplug().then(forget),
    /** As its reset button does: it says its version, then its firmware's name. */
    restart() {
      forget();
      cable.send([0xf9, ...version, 0xf0, 0x79, ...version, 0x53, 0x00, 0x74, 0x00, 0xf7]);
    },
    isListening: (pin) => reported.has(pin >> 3) && modes[pin] === PULL_UP,
    isHigh: (pin) => levels[pin] === true,
    ground(pin, isGrounded) {
      grounded[isGrounded ? 'add' : 'delete'](pin);
      report(pin >> 3);
    },
  };
}
