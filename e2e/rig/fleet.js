import { join } from 'node:path';
import { startCommand } from './player.js';

/** Logs in, and gives a way to ask what the page asks. It throws the fleet's refusal. */
export async function logInTo(url, password) {
  const post = (name, body, headers) =>
    fetch(`${url}api/${name}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', ...headers },
      body: JSON.stringify(body),
    });
  const [cookie] = (await post('log-in', { password })).headers.get('set-cookie').split(';');
  async function ask(name, body = {}) {
    const answer = await (await post(name, body, { cookie })).json();
    if (answer?.error) throw new Error(answer.error);
    return answer;
  }
  const state = () => ask('state', { since: '' });
  return {
    ...{ cookie, post, ask, state },
    get: (path) => fetch(url + path, { headers: { cookie } }),
    player: async (name) => (await state()).players.find((one) => one.name === name),
    /** Gives the words that follow `vitrine` in the line for the player. */
    enrol: async (name, channel = '') => (await ask('enrol', { name, channel })).line.split(' ').slice(1),
  };
}

/** Runs the real command, with its channels in `folder`/Museum. */
export async function startFleetCommand(folder, args = [], options = undefined) {
  const [root, dataDir] = [join(folder, 'Museum'), join(folder, 'office')];
  const command = startCommand(['fleet', root, '--port', '0', '--data-dir', dataDir, ...args], {}, options);
  const [, url, password] = await command.says(/^(http\S+)\nThe password is (\S+)/m);
  return { command, root, url, password, keyFile: join(dataDir, 'fleet-v1', 'content-key.pem') };
}

export async function fleetPage(
  browser,
  { url, password },
  options = { viewport: { width: 1280, height: 800 } },
) {
  const page = await browser.newPage(options);
  const complaints = [];
  page.on('pageerror', (thrown) => complaints.push(thrown.message));
  const button = (name) => page.getByRole('button', { name, exact: true });
  await page.goto(url);
  await page.getByLabel('Password').fill(password);
  await button('Log in').click();
  await button('Add a player').waitFor();
  return {
    ...{ page, complaints, button },
    open: (view) => page.getByRole('link', { name: view }).click(),
    tile: (name) => page.locator('.tile').filter({ hasText: name }),
  };
}
