import type { MqttClient } from 'mqtt';
import type { Clock } from '../../core/clock';
import type { StickLog } from '../../core/events';
import type { Command } from '../../core/fleet/commands';
import type { PlayerStatus } from '../../core/fleet/status';
import { HEARTBEAT_MS, topicOf, type Topic } from '../../core/fleet/topics';
import type { MonthlyCounts } from '../../core/report/counts';
import { StandingProblem } from '../../core/standing-problem';
import { BrokerConnection } from './broker-connection';
import type { CommandRunner } from './command-runner';

export interface HealthOwner {
  log: StickLog;
  clock: Clock;
  commands: CommandRunner;
  status(): Promise<PlayerStatus>;
  /** The same list for as long as nothing is counted. */
  counts(): Promise<MonthlyCounts>;
  /** A small JPEG. */
  screenshot: () => Promise<Uint8Array>;
  /** Gives what to tell, or throws. */
  perform(command: Exclude<Command, { command: 'screenshot' }>): Promise<string>;
}

const LOOK_MS = 500;
/** Slides and counters change all day, and are not worth a message each. */
const LEAST_BETWEEN_MS = { details: 3000, counts: 10_000 };
/** This many short connections in a row are no accident. */
const DROPS_TO_TELL = 4;
const SHORT_CONNECTION_MS = 20_000;

/** What is sent at once when it changes, and what may wait. All else goes with the heartbeat. */
function marksOf(status: PlayerStatus): { main: string; details: string } {
  const { screen, card, revision, problems, content, display, volume, playing, counters } = status;
  return {
    main: JSON.stringify([screen, card, revision, problems, content, display, volume]),
    details: JSON.stringify([playing, counters, status.sync?.members, status.sync?.leads]),
  };
}

/** Tells a broker of the player's health, and takes its commands. Only the newest status is ever waiting to be sent. */
export class HealthLink {
  private readonly connection: BrokerConnection;
  private readonly problem: StandingProblem;
  private readonly refusal: StandingProblem;
  private readonly sending = new Set<Topic>();
  private openedMs = 0;
  private drops = 0;
  private isClosed = false;

  constructor(
    private readonly url: URL,
    private readonly name: string,
    private readonly owner: HealthOwner,
  ) {
    this.problem = new StandingProblem(owner.log, 'mqtt.url');
    this.refusal = new StandingProblem(owner.log, 'mqtt.url');
    const payload = Buffer.from(JSON.stringify({ online: false, name }));
    this.connection = new BrokerConnection(
      url,
      {
        // Always the same, or the will of a connection that was cut would be told after the player had come back.
        clientId: `vitrine-${name}`,
        will: { topic: topicOf(name, 'status'), payload, qos: 1, retain: true },
        opened: (client) => void this.opened(client),
        closed: (cause, wasOpen) => this.closed(cause, wasOpen),
      },
      owner.clock,
    );
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.connection.close(async (client) => {
      const status = JSON.stringify({ ...(await this.owner.status()), online: false });
      await client.publishAsync(topicOf(this.name, 'status'), status, { qos: 1, retain: true });
    });
    for (const problem of [this.problem, this.refusal]) problem.clear();
  }

  private closed(cause: string, wasOpen: boolean): void {
    const broker = `the broker at ${this.url.host}`;
    const wasShort = wasOpen && this.owner.clock.now() - this.openedMs < SHORT_CONNECTION_MS;
    this.drops = wasShort ? this.drops + 1 : 0;
    if (!wasOpen)
      this.problem.raise(
        'broker-lost',
        `${broker} cannot be used: ${cause}. Play goes on, and it is tried again.`,
      );
    else if (this.drops >= DROPS_TO_TELL)
      this.problem.raise(
        'broker-drops',
        `${broker} drops this player again and again. Another may have the same player.name, or the log-in may be for another name.`,
      );
  }

  private async opened(client: MqttClient): Promise<void> {
    const { clock, log } = this.owner;
    this.openedMs = clock.now();
    this.sending.clear();
    if (this.drops < DROPS_TO_TELL) this.problem.clear();
    if (!this.drops) log({ type: 'status', text: `Connected to the broker at ${this.url.host}.` });
    client.on('message', (_, payload, { retain }) => retain || void this.obey(client, payload));
    // Before the status, as whoever sees that may send a command at once.
    await client.subscribeAsync(topicOf(this.name, 'command'), { qos: 1, rap: true }).catch(() => undefined);
    const sent = {
      main: '',
      details: '',
      statusMs: -Infinity,
      counts: [] as MonthlyCounts,
      countsMs: -Infinity,
    };
    while (client === this.connection.client) {
      const [status, counts] = await Promise.all([this.owner.status(), this.owner.counts()]);
      const [{ main, details }, now] = [marksOf(status), clock.now()];
      const dueMs =
        main !== sent.main ? 0 : details !== sent.details ? LEAST_BETWEEN_MS.details : HEARTBEAT_MS;
      if (now - sent.statusMs >= dueMs && this.send(client, 'status', JSON.stringify(status)))
        Object.assign(sent, { main, details, statusMs: now });
      const areCountsDue =
        counts.length > 0 && counts !== sent.counts && now - sent.countsMs >= LEAST_BETWEEN_MS.counts;
      if (areCountsDue && this.send(client, 'counts', JSON.stringify(counts)))
        Object.assign(sent, { counts, countsMs: now });
      if (now - this.openedMs > SHORT_CONNECTION_MS) this.problem.clear();
      await new Promise<void>((resolve) => clock.after(LOOK_MS, resolve));
    }
  }

  /** Gives false if the broker has not taken the last one of this topic yet. */
  private send(client: MqttClient, topic: Topic, payload: string | Buffer): boolean {
    if (this.sending.has(topic) || this.isClosed || client !== this.connection.client) return false;
    this.sending.add(topic);
    client.publish(
      topicOf(this.name, topic),
      payload,
      { qos: 1, retain: topic !== 'screenshot' },
      (refusal) => {
        if (client !== this.connection.client) return;
        this.sending.delete(topic);
        const message = `the broker does not let this log-in write to ${topicOf(this.name, topic)}. Check player.name.`;
        if (refusal && topic === 'status') this.refusal.raise('broker-refuses', message);
        else if (topic === 'status') this.refusal.clear();
      },
    );
    return true;
  }

  private async obey(client: MqttClient, payload: Buffer): Promise<void> {
    const { owner } = this;
    const reply = await owner.commands.run(payload, async (command) => {
      if (command.command !== 'screenshot') return owner.perform(command);
      const isSent = this.send(client, 'screenshot', Buffer.from(await owner.screenshot()));
      return isSent ? 'The screenshot has been sent.' : 'The last screenshot is still on its way.';
    });
    if (reply && client.connected)
      client.publish(topicOf(this.name, 'reply'), JSON.stringify(reply), () => undefined);
  }
}
