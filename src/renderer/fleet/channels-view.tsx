import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../core/problem';
import { channelOf } from '../../core/fleet/condition';
import type { ChannelView, PlayerView } from '../../core/fleet/messages';
import { asWritten, describeContent } from '../../core/fleet/status-rows';
import { describeSize } from '../../core/size';
import { change, type Fleet } from './connection';
import { dateAndTime, Form, Told, useWork } from './parts';
import { PublishForm } from './publish-form';

const MOST_BEHIND = 8;

function describeLag({ health: { online, content, revision } }: PlayerView): string {
  return online && content ? describeContent(content, revision) : 'Silent';
}

function Arrival({ revision, players }: { revision: number; players: PlayerView[] }): VNode {
  const behind = players.filter(({ health }) => health.content?.newest !== revision);
  const coming = behind.reduce(
    (sum, { health: { content } }) =>
      sum + (content?.fetching?.revision === revision ? content.fetching.share : 0),
    0,
  );
  const arrived = players.length - behind.length;
  if (!players.length) return <p class="quiet">No player follows this channel yet.</p>;
  return (
    <>
      <label class="progress">
        Revision {revision} is on {arrived.toLocaleString('en')} of {counted(players.length, 'player')}
        <progress value={arrived + coming} max={players.length} />
      </label>
      <ul class="quiet">
        {behind.slice(0, MOST_BEHIND).map((player) => (
          <li key={player.name}>
            <b>{player.name}</b> {describeLag(player)}
          </li>
        ))}
        {behind.length > MOST_BEHIND && <li>and {behind.length - MOST_BEHIND} more</li>}
      </ul>
    </>
  );
}

function History({ channel }: { channel: ChannelView }): VNode {
  const { isBusy, outcome, run } = useWork();
  const [asked, setAsked] = useState<number>();
  const goBack = (revision: number): void => {
    setAsked(undefined);
    run(() => change('go-back', { channel: channel.name, revision }));
  };
  return (
    <>
      <ol class="history">
        {channel.history.map(({ revision, name, publishedAt, from, files, bytes }, at) => (
          <li key={revision}>
            <span>
              <b>
                {revision}. {name}
              </b>{' '}
              <span class="quiet">
                {dateAndTime(publishedAt)}, {counted(files, 'file')}, {describeSize(bytes)}
                {from && `, from ${asWritten(from)}`}
              </span>
            </span>
            {at ? (
              <button
                aria-label={`Go back to revision ${revision}`}
                disabled={isBusy || channel.hasOtherKey}
                onClick={() => setAsked(revision)}
              >
                Go back
              </button>
            ) : (
              <span class="badge playing">Newest</span>
            )}
          </li>
        ))}
      </ol>
      {!!asked && (
        <p class="question" role="alert">
          Give revision {asked} to every player of this channel?
          <button class="primary" onClick={() => goBack(asked)}>
            Yes, go back
          </button>
          <button onClick={() => setAsked(undefined)}>No</button>
        </p>
      )}
      <Told outcome={outcome} />
    </>
  );
}

export function ChannelsView({ fleet: { channels, players } }: { fleet: Fleet }): VNode {
  const { outcome, run } = useWork();
  const followers = new Map(channels.map(({ name }) => [name, [] as PlayerView[]]));
  for (const player of players) followers.get(channelOf(player.health) ?? '')?.push(player);
  return (
    <>
      <Form
        key={channels.length}
        class="toolbar"
        submit={(field) => run(() => change('add-channel', { channel: field('name') }))}
      >
        <p class="quiet">All players of a channel play the same card.</p>
        <span class="spacer" />
        <input
          name="name"
          aria-label="Name of a new channel"
          placeholder="foyer"
          required
          autocapitalize="none"
        />
        <button class="primary">Add a channel</button>
      </Form>
      <Told outcome={outcome} />
      {channels.map((channel) => (
        <section key={channel.name} class="sheet halves" aria-label={channel.name}>
          <div class="stack">
            <h2>{channel.name}</h2>
            {channel.history[0] ? (
              <Arrival revision={channel.history[0].revision} players={followers.get(channel.name) ?? []} />
            ) : (
              <p class="quiet">Nothing has been published yet.</p>
            )}
            <PublishForm channel={channel} />
          </div>
          <div class="stack">
            <History channel={channel} />
          </div>
        </section>
      ))}
      {!channels.length && (
        <p class="empty">There is no channel yet. Add one, such as “foyer”, and publish a card to it.</p>
      )}
    </>
  );
}
