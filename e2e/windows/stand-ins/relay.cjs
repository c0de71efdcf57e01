/* eslint-disable @typescript-eslint/no-require-imports -- It runs outside the project, as CommonJS. */
// Hands its command line to the test, and prints and exits as the test says.
const { connect } = require('node:net');
const { createInterface } = require('node:readline');

const socket = connect(Number(process.env.STAND_INS_PORT), '127.0.0.1');
socket.write(`${JSON.stringify(process.argv.slice(2))}\n`);
createInterface(socket).on('line', (line) => {
  const { output, status } = JSON.parse(line);
  if (output) process.stdout.write(output);
  if (status !== undefined) process.exitCode = status;
});
