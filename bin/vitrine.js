#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const command = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
if (existsSync(command)) createRequire(import.meta.url)(command);
else {
  console.error('Vitrine is not built yet. Run "npm start", or "npm ci && npm run build".');
  process.exitCode = 1;
}
