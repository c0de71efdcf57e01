import type { StickLog } from '../../core/events';
import { CommandRunner } from '../health/command-runner';
import { HealthLink, type HealthOwner } from '../health/health-link';
import type { LiveSettings } from '../settings/live-settings';
import { parseBrokerUrl } from '../settings/network-settings';
import { nameOfPlayer } from '../settings/settings-table';
import { realClock } from '../system/real-clock';
import type { StatusReader } from './player-status';
import type { PlayingParts } from './wire-playing';
import type { PowerParts } from './wire-power';

interface HealthParts extends Pick<HealthOwner, 'screenshot'> {
  dataDir: string;
  playing: PlayingParts;
  settings: LiveSettings;
  log: StickLog;
  reader: StatusReader;
  power: PowerParts;
  restart: () => void;
}

/** Lets the reply go out first. */
const RESTART_AFTER_MS = 300;

function performer({ playing, settings, log, power, restart }: HealthParts): HealthOwner['perform'] {
  const told = (text: string): string => {
    log({ type: 'status', text });
    return text;
  };
  return async (asked) => {
    switch (asked.command) {
      case 'input':
        if (!playing.screen.playing) throw new Error('No card is playing.');
        playing.screen.input(asked.input);
        return 'The card has been given the event.';
      case 'volume':
        await settings.change('sound.volume', asked.volume);
        return `The volume is ${asked.volume}.`;
      case 'power':
        power.overrule(asked.power);
        return told(
          asked.power === 'auto'
            ? 'The display follows the card again.'
            : `The display is switched ${asked.power}.`,
        );
      case 'check-content':
        return playing.content.check();
      case 'restart':
        setTimeout(restart, RESTART_AFTER_MS);
        return told('The player restarts.');
    }
  };
}

/** Keeps the player connected to the broker that `mqtt.url` names, if it names one. Gives the way to end that. */
export function wireHealth(parts: HealthParts): () => Promise<void> {
  const { dataDir, settings, log, reader, screenshot } = parts;
  let [terms, changing] = ['', Promise.resolve()];
  let link: HealthLink | undefined;
  let owner: HealthOwner | undefined;
  const replace = (open: () => HealthLink | undefined): Promise<void> =>
    (changing = changing.then(async () => {
      await link?.close();
      link = open();
    }));
  const follow = (): void => {
    const [url, name, earlier] = [
      parseBrokerUrl(settings.read()['mqtt.url']),
      nameOfPlayer(settings.read()),
      terms,
    ];
    terms = url ? `${url.href} ${name}` : '';
    if (terms === earlier) return;
    const known = (owner ??= {
      ...{ log, screenshot, clock: realClock, perform: performer(parts) },
      commands: new CommandRunner(dataDir, realClock),
      status: () => reader.status(),
      counts: () => reader.counts(),
    });
    void replace(() => url && new HealthLink(url, name, known));
  };
  follow();
  const stopFollowing = settings.onChange(follow);
  return () => {
    stopFollowing();
    return replace(() => undefined);
  };
}
