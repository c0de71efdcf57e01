import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import type { Command } from 'commander';
import { printable } from '../core/events';
import { FULL_REACH } from '../main/content/publish';
import type { Certificate } from '../main/fleet/listener';
import { parseBrokerUrl, parseWebUrl } from '../main/settings/network-settings';
import { onStopSignal } from '../main/supervision/signals';
import { plainCause } from '../main/system/system-errors';
import { engineFor } from './context/card-access';
import { contextOf, parsePort, parseSeconds } from './context/context';

interface Options {
  listen?: { host: string; port?: number } | true;
  port?: number;
  cert?: string;
  certKey?: string;
  key?: string;
  mqtt?: string;
  webhook?: string;
  silentAfter?: number;
  newPassword?: true;
}

const EVERY_ADDRESS = '0.0.0.0';
const SILENT_AFTER_MS = 30_000;

function parseListen(text: string): Options['listen'] {
  const [, host = text, port] = /^(?:([^:]*|\[.*\]):)?(\d+)$/.exec(text)?.map((part) => part || '') ?? [];
  return { host: host.replace(/^\[|\]$/g, '') || EVERY_ADDRESS, ...(port && { port: parsePort(port) }) };
}

function readCertificate(certFile: string, keyFile = certFile): Certificate {
  try {
    const certificate = { cert: readFileSync(certFile), key: readFileSync(keyFile) };
    createSecureContext(certificate);
    return certificate;
  } catch (thrown) {
    const fix = 'Give --cert the certificate and --cert-key its private key, both as PEM.';
    throw new Error(`the certificate cannot be used: ${plainCause(thrown)}. ${fix}`, { cause: thrown });
  }
}

async function run(folder: string, options: Options, command: Command): Promise<void> {
  // They are read here, since commander would print a bad one with its password.
  const usage = (message: string): never => command.error(`error: ${message}`);
  const {
    mqtt = process.env.VITRINE_FLEET_MQTT,
    webhook,
    cert,
    certKey,
    silentAfter = SILENT_AFTER_MS,
  } = options;
  const outsideBroker = mqtt
    ? (parseBrokerUrl(mqtt) ?? usage('--mqtt takes mqtt://NAME:PASSWORD@HOST:1883, or mqtts, ws or wss.'))
    : undefined;
  const url = webhook
    ? (parseWebUrl(webhook) ?? usage('--webhook takes an http or https address.'))
    : undefined;
  if (certKey && !cert) usage('--cert-key needs --cert.');
  const listen =
    options.listen === true ? { host: EVERY_ADDRESS } : (options.listen ?? { host: '127.0.0.1' });
  const context = contextOf(command);
  const told = new Set<string>();
  const { startFleet } = await import('../main/fleet/fleet');
  const fleet = await startFleet(resolve(folder), {
    ...{ dataDir: context.dataDir, engine: engineFor(context, FULL_REACH), outsideBroker },
    ...{ host: listen.host, port: options.port ?? listen.port },
    certificate: cert ? readCertificate(cert, certKey) : undefined,
    keyFile: options.key && resolve(options.key),
    webhook: url && { url, afterMs: silentAfter },
    wantsNewPassword: options.newPassword,
    warn(text) {
      if (!told.has(text)) console.error(`warning: ${printable(text)}`);
      told.add(text);
    },
  });
  const stopListening = onStopSignal(() => {
    stopListening();
    void fleet.close();
  });
  console.log(fleet.url);
  console.log(
    fleet.password
      ? `The password is ${fleet.password}\nWrite it down, as it is shown only this once.`
      : 'Log in with the password from the first start. --new-password makes another.',
  );
  console.error(`Cards are signed with ${fleet.keyFile}. Keep a copy of it. Ctrl+C ends the fleet.`);
  if (options.listen && !cert)
    console.error('note: with no --cert, passwords cross the network unencrypted.');
}

export function addFleet(program: Command): void {
  program
    .command('fleet')
    .description('look after many players from one page: see them, publish to them, switch them')
    .argument('<DIR>', 'the folder that holds a web folder for each channel')
    .option(
      '--listen [ADDRESS]',
      'let other machines in, on this address or on all (default: only this machine)',
      parseListen,
    )
    .option(
      '--port <N>',
      'the port for the page, the web folders and the broker (default: the one it had last)',
      parsePort,
    )
    .option('--cert <FILE>', 'a certificate, for TLS')
    .option('--cert-key <FILE>', "the certificate's private key, unless it is in the same file")
    .option('--key <FILE>', 'the key that cards are signed with (default: one in the data folder)')
    .option('--mqtt <URL>', 'an existing broker to use, in place of the embedded one')
    .option('--webhook <URL>', 'an address to call when a player goes silent, and when it is back')
    .option(
      '--silent-after <SECONDS>',
      'how long a player has to be gone for that (default: 30)',
      parseSeconds,
    )
    .option('--new-password', 'make a new password for the page')
    .action(run);
}
