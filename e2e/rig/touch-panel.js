import { once } from 'node:events';
import { connect } from 'node:net';

// The X server's own `inputtest` driver is a real input device that takes its events from a socket.

const MESSAGE = { version: 0, touch: 6 };
const TOUCH = { begin: 18, end: 20 };
const TOUCH_BYTES = 1056;
const AXIS_MOST = 0xffff;

/** `type` is `Touch`, or `PointerAbsolute` for the mouse that many panels also pose as. */
export const panelSection = (name, type, socket) => `
Section "InputDevice"
  Identifier "${name}"
  Driver "inputtest"
  Option "DeviceType" "${type}"
  Option "SocketPath" "${socket}"
EndSection
`;

function message(type, bytes) {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUInt32LE(bytes, 0);
  buffer.writeUInt32LE(type, 4);
  return buffer;
}

function touchMessage(id, phase, x, y) {
  const buffer = message(MESSAGE.touch, TOUCH_BYTES);
  buffer.writeUInt32LE(id, 8);
  buffer.writeUInt32LE(phase, 12);
  // It has the first two axes.
  buffer.writeUInt8(0b11, 20);
  buffer.writeDoubleLE(x * AXIS_MOST, 32);
  buffer.writeDoubleLE(y * AXIS_MOST, 40);
  return buffer;
}

/** Gives the way to tap that panel. The driver takes only one connection in its life. */
export async function touchOn(path) {
  const socket = connect(path).on('error', () => undefined);
  const hello = message(MESSAGE.version, 12);
  hello.writeUInt16LE(1, 8);
  socket.write(hello);
  await once(socket, 'data');
  let id = 0;
  return (x, y) => {
    id++;
    for (const phase of [TOUCH.begin, TOUCH.end]) socket.write(touchMessage(id, phase, x, y));
  };
}
