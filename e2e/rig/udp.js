import { createSocket } from 'node:dgram';
import { once } from 'node:events';

/** A UDP socket on loopback that keeps what it hears. */
export async function udpPeer(port = 0) {
  const socket = createSocket('udp4');
  await once(socket.bind(port, '127.0.0.1'), 'listening');
  const heard = [];
  socket.on('message', (bytes) => heard.push(bytes.toString()));
  let closed;
  return {
    heard,
    port: socket.address().port,
    send: (text, to) => new Promise((sent) => socket.send(text, to, '127.0.0.1', sent)),
    close: () => (closed ??= new Promise((done) => socket.close(done))),
  };
}

export async function freeUdpPort() {
  const peer = await udpPeer();
  await peer.close();
  return peer.port;
}
