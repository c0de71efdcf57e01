import { once } from 'node:events';
import { connect } from 'node:net';

const [QUERY_EXTENSION, FAKE_INPUT] = [98, 2];
const [PRESS, RELEASE, MOTION] = [4, 5, 6];

/** Clicks through the X server's XTEST extension, with no program to start between the clock and the click. */
export async function plugInMouse(display) {
  const socket = connect(`/tmp/.X11-unix/X${display.slice(1)}`);
  const read = async (length) => {
    for (;;) {
      const bytes = socket.read(length);
      if (bytes) return bytes;
      await once(socket, 'readable');
    }
  };
  // Little-endian, protocol 11, no authorisation.
  socket.write(Buffer.from('6c000b000000000000000000', 'hex'));
  await read((await read(8)).readUInt16LE(6) * 4);
  socket.write(Buffer.from([QUERY_EXTENSION, 0, 4, 0, 5, 0, 0, 0, ...Buffer.from('XTEST\0\0\0')]));
  const xtest = (await read(32))[9];
  const fake = (type, button, x = 0, y = 0) => {
    const request = Buffer.alloc(36);
    request.set([xtest, FAKE_INPUT, 9, 0, type, button]);
    request.writeInt16LE(x, 24);
    request.writeInt16LE(y, 26);
    return request;
  };
  return {
    click: (x, y) => socket.write(Buffer.concat([fake(MOTION, 0, x, y), fake(PRESS, 1), fake(RELEASE, 1)])),
    unplug: () => socket.destroy(),
  };
}
