import type { IClientOptions, MqttClient } from 'mqtt';
import type { Clock } from '../../core/clock';
import { LARGEST_MESSAGE_BYTES } from '../../core/fleet/topics';
import { WakeUp } from '../../core/wake-up';
import { trustedAuthorities } from '../streams/authorities';
import { explainUnreachable } from '../streams/fetch-address';

/** A broker gives a silent client one and a half times as long, and then tells its last will. */
const KEEPALIVE_SECONDS = 30;
const CONNECT_PATIENCE_MS = 10_000;
const RETRY_MS = { first: 500, longest: 15_000 };
/** A connection that lasts this long was a good one. */
const STEADY_MS = 30_000;
const FAREWELL_MS = 1000;
/** The return codes of MQTT 3.1.1 and 5. */
const LOG_IN_REFUSED = [4, 5, 134, 135];

export interface BrokerUser {
  clientId: string;
  will?: IClientOptions['will'];
  /** Is given a new client for each connection. What that has not sent is dropped with it, so nothing piles up. */
  opened(client: MqttClient): void;
  /** `wasOpen` tells a loss from a try that has failed. */
  closed(cause: string, wasOpen: boolean): void;
}

function explain(thrown: unknown): string {
  const isRefused = LOG_IN_REFUSED.includes(Number((thrown as { code?: unknown } | undefined)?.code));
  return isRefused ? 'it refuses the name or the password' : explainUnreachable(thrown);
}

/** Stays connected to an MQTT broker, through every loss. */
export class BrokerConnection {
  /** Undefined while the broker is away. */
  client: MqttClient | undefined;
  /** Only MQTT 5 tells that a command was retained while the player listened. Not every broker speaks it. */
  private version: 4 | 5 = 5;
  private isLeaving = false;
  private readonly closing = new AbortController();
  private readonly wakeUp = new WakeUp();
  private readonly running: Promise<void>;

  constructor(
    private readonly url: URL,
    private readonly user: BrokerUser,
    private readonly clock: Clock,
  ) {
    this.running = this.run(this.closing.signal);
  }

  /** `farewell` is given a moment to be sent. If it is, the broker drops the last will. */
  async close(farewell?: (client: MqttClient) => Promise<unknown>): Promise<void> {
    const { client } = this;
    let isSaid = !client;
    const said = client && Promise.resolve(farewell?.(client)).then(() => client.endAsync());
    void said
      ?.catch(() => undefined)
      .then(() => {
        isSaid = true;
        this.wakeUp.notify();
      });
    this.isLeaving = true;
    await this.wakeUp.within(this.clock, FAREWELL_MS, () => isSaid);
    this.closing.abort();
    this.wakeUp.notify();
    await this.running;
  }

  private async run(signal: AbortSignal): Promise<void> {
    for (let pauseMs = RETRY_MS.first; !this.isLeaving; pauseMs = Math.min(RETRY_MS.longest, pauseMs * 2)) {
      const startMs = this.clock.now();
      let outcome = await this.attempt(signal);
      if (!outcome.wasOpen) {
        this.version = this.version === 5 ? 4 : 5;
        const other = await this.attempt(signal);
        if (!other.wasOpen) this.version = 5;
        outcome = other;
      }
      if (this.isLeaving as boolean) return;
      this.user.closed(outcome.cause, outcome.wasOpen);
      if (outcome.wasOpen && this.clock.now() - startMs > STEADY_MS) pauseMs = RETRY_MS.first;
      // By chance, so that a building's players do not all come back in the same instant.
      await this.wakeUp.within(this.clock, pauseMs * (0.5 + Math.random() / 2), () => signal.aborted);
    }
  }

  private async attempt(signal: AbortSignal): Promise<{ cause: string; wasOpen: boolean }> {
    const outcome = { cause: 'it closed the connection', wasOpen: false };
    try {
      const [{ default: mqtt }, options] = await Promise.all([import('mqtt'), this.options()]);
      if (this.isLeaving) return outcome;
      const client = mqtt.connect(options);
      let isOver = false;
      const end = (): void => {
        isOver = true;
        this.wakeUp.notify();
      };
      client.on('close', end).on('error', (thrown) => {
        if (!isOver) outcome.cause = explain(thrown);
        end();
      });
      client.on('connect', () => {
        [outcome.wasOpen, this.client] = [true, client];
        this.user.opened(client);
      });
      await this.wakeUp.until(() => isOver || signal.aborted);
      this.client = undefined;
      client.end(true);
    } catch (thrown) {
      outcome.cause = explain(thrown);
    }
    return outcome;
  }

  private async options(): Promise<IClientOptions> {
    const { url, user, version } = this;
    const protocol = url.protocol.slice(0, -1) as 'mqtt' | 'mqtts' | 'ws' | 'wss';
    // Both kinds of socket hand it on to TLS, though their types do not say so.
    const trust: object =
      protocol === 'mqtts' || protocol === 'wss' ? { secureContext: await trustedAuthorities() } : {};
    return {
      ...{ protocol, clientId: user.clientId, will: user.will, protocolVersion: version },
      hostname: protocol.startsWith('ws') ? url.hostname : url.hostname.replace(/^\[|\]$/g, ''),
      port: Number(url.port) || { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 }[protocol],
      ...(protocol.startsWith('ws') ? { path: url.pathname + url.search, wsOptions: trust } : trust),
      ...(url.username && { username: decodeURIComponent(url.username) }),
      ...(url.password && { password: decodeURIComponent(url.password) }),
      ...(version === 5 && { properties: { maximumPacketSize: LARGEST_MESSAGE_BYTES } }),
      ...{ keepalive: KEEPALIVE_SECONDS, connectTimeout: CONNECT_PATIENCE_MS },
      ...{ reconnectPeriod: 0, clean: true, queueQoSZero: false },
    };
  }
}
