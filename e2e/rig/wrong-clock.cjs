/* eslint-disable @typescript-eslint/no-require-imports -- Loaded with --require, before the player's own code. */
const { readFileSync } = require('node:fs');

// Puts the wall clock out by the milliseconds that a file holds.
const rightTime = Date.now;
Date.now = () => rightTime() + Number(readFileSync(process.env.CLOCK_ERROR_FILE, 'utf8'));
