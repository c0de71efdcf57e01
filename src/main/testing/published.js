import { generateKeyPairSync } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { SimulatedClock } from '../../core/clock';
import { publish } from '../content/publish';
import { RemoteContent } from '../content/remote-content';
import { WebFolder } from '../content/web-folder';
import { eventually } from '../devices/testing/bench';
import { RecentEvents } from '../operator/recent-events';
import { DEFAULT_SETTINGS } from '../settings/settings-table';
import { publicKeyOf } from '../settings/update-keys';
import { scratch } from './scratch';

export const newKey = () => generateKeyPairSync('ed25519').privateKey;
const asBytes = (texts) =>
  Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, Buffer.from(text)]));

/** The text of each file under a folder. */
export const textsIn = (root) =>
  Object.fromEntries(
    readdirSync(root, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name))
      .map((path) => [relative(root, path).replaceAll('\\', '/'), readFileSync(path, 'utf8')]),
  );

/** A web folder. `publish` takes the text of each file. */
export function channel(root = scratch(), key = newKey()) {
  const folder = new WebFolder(root);
  return {
    ...{ root, key, folder, publicKey: publicKeyOf(key) },
    publish: (texts, options) => publish(scratch(asBytes(texts)), folder, { name: 'Foyer', key, ...options }),
  };
}

/** A player's side of it, whose clock stands still. */
export function follower(url, publicKey, { dataDir = scratch(), isClosed = true, ...more } = {}) {
  const [clock, recent] = [new SimulatedClock(Date.parse('2031-12-01T12:00')), new RecentEvents(Date.now)];
  const settings = { ...DEFAULT_SETTINGS, 'content.url': url, 'content.key': publicKey };
  const logged = [];
  const content = new RemoteContent(dataDir, {
    ...{ clock, settings: () => settings, isInUse: () => false, prepare: async () => undefined },
    log: (event, about) => (logged.push(event), recent.onEvent(event, about)),
    ...more,
  });
  if (isClosed) onTestFinished(() => content.close());
  /** The texts of the card that it offers now. */
  const offered = async () => (
    await content.onSticks(),
    content.sticks[0] && textsIn(content.sticks[0].root)
  );
  return {
    ...{ content, clock, settings, dataDir, offered, recent },
    problems: () => logged.filter(({ type }) => type === 'problem'),
    /** Looks once, and waits until what that began is over. */
    async look() {
      await content.onSticks();
      await content.check().catch(() => undefined);
      await eventually(() => expect(content.state.fetching).toBeNull());
      return offered();
    },
  };
}
