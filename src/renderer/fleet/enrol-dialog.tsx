import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Enrolment } from '../../core/fleet/messages';
import { Dialog } from '../page/dialog';
import { change, type Fleet } from './connection';
import { Form, Line, Told, useWork } from './parts';

export function EnrolDialog({ fleet, close }: { fleet: Fleet; close: () => void }): VNode {
  const [made, setMade] = useState<Enrolment & { name: string }>();
  const { isBusy, outcome, run } = useWork();
  const enrol = (field: (name: string) => string): void =>
    run(async () =>
      setMade({
        name: field('name'),
        ...(await change('enrol', { name: field('name'), channel: field('channel') })),
      }),
    );
  const hasJoined = fleet.players.some(({ name, health }) => name === made?.name && health.online);
  return (
    <Dialog title="Add a player" close={close}>
      {made ? (
        <>
          {!!made.brokerLine && (
            <>
              <p>First give it a log-in on your broker. For Mosquitto, run this, and then reload it:</p>
              <Line label="The line for the broker" text={made.brokerLine} />
            </>
          )}
          <p>Run this on the player. It holds the player’s password, which is shown only this once.</p>
          <Line label="The line for the player" text={made.line} />
          {made.isLocalOnly && (
            <p class="question">
              Only this machine can reach the fleet. For other machines, start it with --listen, and add the
              player again.
            </p>
          )}
          {hasJoined ? (
            <Told outcome={{ ok: true, message: `${made.name} has joined.` }} />
          ) : (
            <p class="quiet">Waiting for {made.name}…</p>
          )}
        </>
      ) : (
        <Form class="row fields" submit={enrol}>
          <label class="field wide">
            <span>Name</span>
            <input name="name" placeholder="foyer-left" required autofocus autocapitalize="none" />
          </label>
          <label class="field wide">
            <span>Channel</span>
            <select name="channel">
              {fleet.channels.map(({ name }) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
              <option value="">None: it plays its stick</option>
            </select>
          </label>
          <button class="primary" disabled={isBusy}>
            Add
          </button>
        </Form>
      )}
      <Told outcome={outcome} />
    </Dialog>
  );
}
