import { cableFor } from './bench';

const LENGTHS = { 0xf9: 1, 0xf4: 3, 0x90: 3, 0x91: 3, 0xd0: 2, 0xd1: 2 };
const [INPUT, OUTPUT, PULL_UP] = [0x00, 0x01, 0x0b];

/** A model of StandardFirmata on an Uno, on a real pseudo-terminal. */
export function arduino(version = [2, 5]) {
  let [pending, modes, levels, reported] = [[], [], [], new Set()];
  const grounded = new Set();
  const isPulledUp = (pin) =>
    (modes[pin] === PULL_UP && version[1] >= 5) || (modes[pin] === INPUT && levels[pin] === 1);
  const reads = (pin) => isPulledUp(pin) && !grounded.has(pin);
  const report = (port) => {
    const value = [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => sum | (reads(port * 8 + bit) << bit), 0);
    if (reported.has(port)) cable.send([0x90 | port, value & 0x7f, value >> 7]);
  };
  const cable = cableFor((bytes) => {
    for (const byte of bytes) {
      if (pending.push(byte) < LENGTHS[pending[0]]) continue;
      const [command, pin, value] = pending.splice(0);
      if (command === 0xf9) cable.send([0xf9, ...version]);
      else if (command === 0xf4) [modes[pin], levels[pin]] = [value, 0];
      else if (command < 0xd0)
        for (let bit = 0; bit < 8; bit++) levels[(command & 1) * 8 + bit] = ((pin | (value << 7)) >> bit) & 1;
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
    isListening: (pin) => reported.has(pin >> 3) && isPulledUp(pin),
    isHigh: (pin) => modes[pin] === OUTPUT && levels[pin] === 1,
    ground(pin, isGrounded) {
      grounded[isGrounded ? 'add' : 'delete'](pin);
      report(pin >> 3);
    },
  };
}
