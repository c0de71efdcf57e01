import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../core/problem';
import { bytesOf } from '../../core/content/revision';
import type { Asked, ChannelView } from '../../core/fleet/messages';
import { describeSize } from '../../core/size';
import { change } from './connection';
import { Form, ProblemList, Told, useWork } from './parts';
import { cardOf, sendCard, type ChosenCard } from './send-card';

export function PublishForm({ channel }: { channel: ChannelView }): VNode {
  const { isBusy, outcome, run } = useWork();
  const [card, setCard] = useState<ChosenCard>();
  const [share, setShare] = useState(0);
  const [sent, setSent] = useState<Asked<'publish'>>();
  const work = channel.work ?? (isBusy ? { step: 'Sending', share } : null);
  const publish = (chosen: ChosenCard, from: string): void =>
    run(async () => {
      setShare(0);
      const upload = await sendCard(channel.name, chosen, setShare);
      const asked = { channel: channel.name, name: chosen.name, upload, from, force: false };
      setSent(asked);
      setCard(undefined);
      await change('publish', asked);
    });
  const chooser = (label: string, isFolder: boolean): VNode => (
    <label class={`button ${isFolder ? 'for-folder' : ''}`}>
      {label}
      <input
        type="file"
        multiple
        {...{ webkitdirectory: isFolder }}
        onChange={({ currentTarget }) => {
          if (currentTarget.files?.length) setCard(cardOf([...currentTarget.files]));
          currentTarget.value = '';
        }}
      />
    </label>
  );
  if (channel.hasOtherKey)
    return (
      <p class="question">
        This channel is signed with another key. To publish to it here, start the fleet with --key and that
        file.
      </p>
    );
  if (work)
    return (
      <label class="progress">
        {work.step}…{work.step === 'Checking' ? <progress key="unknown" /> : <progress value={work.share} />}
      </label>
    );
  return (
    <>
      {card ? (
        <Form class="controls chosen" submit={(field) => publish(card, field('from'))}>
          <span>
            <b>{card.name}</b>{' '}
            <span class="quiet">
              {counted(card.files.length, 'file')}, {describeSize(bytesOf(card.files))}
            </span>
          </span>
          <label class="row">
            <span class="quiet">Not before</span>
            <input type="datetime-local" name="from" />
          </label>
          <div class="row">
            <button class="primary">Publish</button>
            <button type="button" onClick={() => setCard(undefined)}>
              Cancel
            </button>
          </div>
        </Form>
      ) : (
        <div class="row">
          {chooser('Publish a folder…', true)}
          {chooser('Publish files…', false)}
        </div>
      )}
      <Told outcome={outcome ?? channel.outcome} />
      <ProblemList problems={channel.outcome?.problems ?? []} />
      {sent && channel.outcome?.mayForce && (
        <div>
          <button onClick={() => run(() => change('publish', { ...sent, force: true }))}>
            Publish it all the same
          </button>
        </div>
      )}
    </>
  );
}
