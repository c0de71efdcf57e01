import { Fragment, type VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PlayerView } from '../../core/fleet/messages';
import { statusRows } from '../../core/fleet/status-rows';
import { Dialog } from '../page/dialog';
import { change } from './connection';
import { dateAndTime, ProblemList, Told, useWork } from './parts';
import { Badge, Screenshot } from './player-tile';

const QUESTIONS = {
  Restart: 'Restart this player? Its screen is dark for a few seconds.',
  Remove: 'Remove this player? It plays on, but its log-in stops working. Its counts stay in the sums.',
};

export function PlayerDialog({ player, close }: { player: PlayerView; close: () => void }): VNode {
  const { name, health, seenAt, screenshotAt } = player;
  const { isBusy, outcome, run } = useWork();
  const [question, setQuestion] = useState<keyof typeof QUESTIONS>();
  const isDisabled = isBusy || !health.online;
  const send = (command: string, value?: string | number): void =>
    run(() => change('command', { name, command, value }));
  const action = (label: string, press: () => void): VNode => (
    <button disabled={isDisabled} onClick={press}>
      {label}
    </button>
  );
  const confirm = (): void => {
    setQuestion(undefined);
    if (question === 'Restart') send('restart');
    else run(() => change('remove', { name }));
  };
  const rows = seenAt === null ? [] : [['Last seen', dateAndTime(seenAt)], ...statusRows(health)];
  return (
    <Dialog title={name} close={close}>
      <div class="halves">
        <div class="stack">
          <Screenshot player={player} />
          <div class="row">
            <Badge player={player} />
            <span class="quiet">
              {screenshotAt !== null && `Taken at ${new Date(screenshotAt).toLocaleTimeString('en-GB')}`}
            </span>
            <span class="spacer" />
            {action('New screenshot', () => send('screenshot'))}
          </div>
        </div>
        <dl>
          {rows.map(([label, value]) => (
            <Fragment key={label}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </Fragment>
          ))}
        </dl>
      </div>
      <div class="controls">
        <div class="row" role="group" aria-label="Display">
          <span class="quiet">Display</span>
          {action('On', () => send('power', 'on'))}
          {action('Off', () => send('power', 'off'))}
          {action('As the card says', () => send('power', 'auto'))}
        </div>
        <label class="row">
          <span class="quiet">Volume</span>
          <input
            key={health.volume}
            type="range"
            step={5}
            defaultValue={String(health.volume ?? 100)}
            disabled={isDisabled}
            onChange={({ currentTarget }) => send('volume', currentTarget.valueAsNumber)}
          />
        </label>
        <div class="row">
          {health.content && action('Look for content', () => send('check-content'))}
          {action('Restart', () => setQuestion('Restart'))}
          <button onClick={() => setQuestion('Remove')}>Remove</button>
        </div>
      </div>
      {question && (
        <p class="question" role="alert">
          {QUESTIONS[question]}
          <button class="primary" onClick={confirm}>{`Yes, ${question.toLowerCase()}`}</button>
          <button onClick={() => setQuestion(undefined)}>No</button>
        </p>
      )}
      <Told outcome={outcome} />
      <ProblemList problems={health.problems} />
    </Dialog>
  );
}
