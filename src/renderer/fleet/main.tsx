import { render, type VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { whyDark } from '../../core/fleet/condition';
import { ChannelsView } from './channels-view';
import { change, logIn, useFleet, type Fleet } from './connection';
import { CountsView } from './counts-view';
import { Form, Told, useWork } from './parts';
import { PlayersView } from './players-view';

const VIEWS = ['Players', 'Channels', 'Counts'];

function LogIn(): VNode {
  const { isBusy, outcome, run } = useWork();
  return (
    <Form class="sheet stack log-in" submit={(field) => run(() => logIn(field('password')))}>
      <img src="icon.svg" alt="" />
      <h1>Vitrine fleet</h1>
      <label class="field">
        <span>Password</span>
        <input name="password" type="password" autocomplete="current-password" required autofocus />
      </label>
      <button class="primary" disabled={isBusy}>
        Log in
      </button>
      <Told outcome={outcome} />
      <p class="quiet">
        It was printed when the fleet first started. Start it with --new-password to get another.
      </p>
    </Form>
  );
}

function App({ fleet }: { fleet: Fleet }): VNode {
  const viewInAddress = (): string => VIEWS.find((one) => `#${one}` === location.hash) ?? 'Players';
  const [view, setView] = useState(viewInAddress);
  const dark = fleet.players.filter(whyDark).length;
  useEffect(() => addEventListener('hashchange', () => setView(viewInAddress())), []);
  useEffect(
    () => void (document.title = `${dark ? `(${dark} dark) ` : ''}${fleet.name} – Vitrine fleet`),
    [dark, fleet.name],
  );
  return (
    <>
      <header>
        <img src="icon.svg" alt="" />
        <h1>{fleet.name}</h1>
        <span class="quiet">Vitrine fleet</span>
        <nav>
          {VIEWS.map((one) => (
            <a key={one} href={`#${one}`} aria-current={one === view && 'page'}>
              {one}
            </a>
          ))}
        </nav>
        <span class="spacer" />
        <button onClick={() => void change('log-out', {})}>Log out</button>
      </header>
      <main>
        <Told outcome={fleet.trouble ? { ok: false, message: fleet.trouble } : null} />
        {view === 'Players' && <PlayersView fleet={fleet} />}
        {/* It stays, so that an upload goes on while another view is open. */}
        <div class="stack" hidden={view !== 'Channels'}>
          <ChannelsView fleet={fleet} />
        </div>
        {view === 'Counts' && <CountsView />}
      </main>
    </>
  );
}

function Page(): VNode {
  const fleet = useFleet();
  if (!fleet) return <p class="empty">Opening the fleet…</p>;
  return fleet === 'needs log-in' ? <LogIn /> : <App fleet={fleet} />;
}

render(<Page />, document.body);
