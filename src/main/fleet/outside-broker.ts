import { randomUUID } from 'node:crypto';
import type { MqttClient } from 'mqtt';
import type { Clock } from '../../core/clock';
import { topicOf, TOPICS } from '../../core/fleet/topics';
import { BrokerConnection } from '../health/broker-connection';
import type { Broker, Hear } from './broker';

/** A broker that someone else runs, such as Mosquitto. */
export class OutsideBroker implements Broker {
  trouble: string | null = 'The fleet is connecting to its broker.';
  private readonly connection: BrokerConnection;

  constructor(
    private readonly url: URL,
    private readonly hear: Hear,
    clock: Clock,
  ) {
    this.connection = new BrokerConnection(
      url,
      {
        clientId: `vitrine-fleet-${randomUUID()}`,
        opened: (client) => void this.opened(client),
        closed: (cause) => this.cannotUse(cause),
      },
      clock,
    );
  }

  send(topic: string, payload: string): void {
    this.connection.client?.publish(topic, payload, () => undefined);
  }

  accept(socket: Parameters<Broker['accept']>[0]): void {
    socket.destroy();
  }

  forget(name: string): void {
    for (const topic of ['status', 'counts'] as const)
      this.connection.client?.publish(topicOf(name, topic), '', { retain: true }, () => undefined);
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async opened(client: MqttClient): Promise<void> {
    client.on('message', (topic, payload, { retain }) => this.hear(topic, payload, retain));
    // At QoS 1, Mosquitto drops what is retained past the first thousand.
    const topics = TOPICS.flatMap((topic) => (topic === 'command' ? [] : topicOf('+', topic)));
    await client.subscribeAsync(topics, { qos: 0 }).then(
      () => (this.trouble = null),
      () => this.cannotUse('it does not let this log-in read vitrine/#'),
    );
  }

  private cannotUse(cause: string): void {
    this.trouble = `The broker at ${this.url.host} cannot be used: ${cause}. What is shown of the players may be old.`;
  }
}
