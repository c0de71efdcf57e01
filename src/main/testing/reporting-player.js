import { expect, onTestFinished } from 'vitest';
import { statusSchema } from '../../core/fleet/status';
import { eventually } from '../devices/testing/bench';
import { CommandRunner } from '../health/command-runner';
import { HealthLink } from '../health/health-link';
import { RecentEvents } from '../operator/recent-events';
import { realClock as clock } from '../system/real-clock';
import { scratch } from './scratch';

/** A player's real link to a broker, with a made-up status. */
export function reportingPlayer(url, name, { counts = [], ...told } = {}) {
  const [logged, performed, recent] = [[], [], new RecentEvents(Date.now)];
  const status = {
    ...statusSchema.parse({ online: true, screen: 'playing', card: 'Foyer', version: '1' }),
    ...told,
  };
  let looks = 0;
  const link = new HealthLink(new URL(url), name, {
    ...{ clock, commands: new CommandRunner(scratch(), clock) },
    log: (event, about) => (logged.push(event), recent.onEvent(event, about)),
    status: async () => (looks++, { ...status }),
    counts: async () => counts,
    screenshot: async () => Buffer.from('picture'),
    perform: async (command) => (performed.push(command), 'Done.'),
  });
  onTestFinished(() => link.close());
  return {
    ...{ link, status, logged, performed, recent },
    problems: () => logged.filter(({ type }) => type === 'problem'),
    /** Resolves when the link has seen it. */
    change(change) {
      const before = looks;
      Object.assign(status, change);
      return eventually(() => expect(looks).toBeGreaterThan(before));
    },
  };
}
