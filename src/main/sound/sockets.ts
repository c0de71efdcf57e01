import { fieldOf, itemsOf, nameOfItem, NO_SINK, type Sink } from './pulse';

/** A place where sound can leave the machine. A card offers a sink for only some of its sockets at a time. */
export interface SoundSocket {
  /** As the operator sees it, and as `sound.output` takes it. */
  label: string;
  /** False only if the card knows that nothing is plugged in. */
  mayBeWired: boolean;
  /** Undefined until the card has been switched to it. */
  sink: Sink | undefined;
  /** Undefined for a sink that belongs to no card. */
  onCard?: { card: string; port: string; profile: string };
}

const OUTPUT_PORT = /(^|-)output(-|;|$)|^\[Out\]/;

function kindOf(port: string, isOnUsb: boolean): string {
  if (isOnUsb) return 'USB';
  if (/hdmi|displayport/i.test(port)) return 'HDMI';
  if (/iec958|spdif/i.test(port)) return 'Digital';
  return /speaker/i.test(port) ? 'Built in' : 'Jack';
}

/** The profile with this port that the server itself would rank first. */
function bestProfile(entry: string, port: string): string {
  // A profile's name may hold commas, so the list cannot be split.
  const list = `, ${/Part of profile\(s\): (.*)/.exec(port)?.[1] ?? ''}, `;
  const priorityOf = (profile: string): number => Number(/priority: (\d+)/.exec(profile)?.[1] ?? 0);
  const profiles = itemsOf(entry, 'Profiles').filter((profile) =>
    list.includes(`, ${nameOfItem(profile)}, `),
  );
  return nameOfItem(profiles.sort((a, b) => priorityOf(b) - priorityOf(a))[0] ?? '');
}

function socketsOfCard(entry: string, sinks: Sink[]): SoundSocket[] {
  const card = fieldOf(entry, 'Name');
  const property = (name: string): string =>
    new RegExp(`^\\t\\t${name} = "(.*)"$`, 'm').exec(entry)?.[1] ?? '';
  const isOnUsb = property('device.bus') === 'usb';
  // "alsa_card.X" has the sinks "alsa_output.X.PROFILE".
  const own = sinks.filter(({ name }) => name.startsWith(`${card.replace('_card.', '_output.')}.`));
  const ports = itemsOf(entry, 'Ports').filter((item) => OUTPUT_PORT.test(nameOfItem(item)));
  return ports.map((item) => {
    const port = nameOfItem(item);
    const about = /: (.*) \((?:type|priority):/.exec(item)?.[1] ?? port;
    const names = isOnUsb ? [property('device.description'), ...(ports.length > 1 ? [about] : [])] : [about];
    return {
      label: `${kindOf(port, isOnUsb)}: ${names.join(', ')}`,
      mayBeWired: !/, not available\)$/m.test(item),
      sink: own.find((sink) => sink.ports.includes(port)),
      onCard: { card, port, profile: bestProfile(entry, item) },
    };
  });
}

/** From what `pactl list cards` prints. Those of one name are numbered, in the order of their cards' names. */
export function parseSockets(cards: string, sinks: Sink[]): SoundSocket[] {
  const onCards = cards
    .split(/^Card #/m)
    .sort((a, b) => fieldOf(a, 'Name').localeCompare(fieldOf(b, 'Name')))
    .flatMap((entry) => socketsOfCard(entry, sinks));
  const others = sinks
    .filter((sink) => sink.name !== NO_SINK && !onCards.some((socket) => socket.sink === sink))
    .map((sink) => ({ label: sink.description, mayBeWired: true, sink }));
  return [...onCards, ...others].map((socket, index, all) => {
    const earlier = all.slice(0, index).filter(({ label }) => label === socket.label).length;
    return earlier ? { ...socket, label: `${socket.label} (${earlier + 1})` } : socket;
  });
}

export const isInUse = ({ sink, onCard }: SoundSocket): boolean =>
  sink?.isDefault === true && (!onCard || sink.activePort === onCard.port);

/** The commands for pactl that come next in sending all sound to `socket`. A new profile brings new sinks. */
export function commandsToUse(socket: SoundSocket): string[][] {
  const { sink, onCard } = socket;
  if (!sink) return onCard ? [['set-card-profile', onCard.card, onCard.profile]] : [];
  return [
    ...(onCard && sink.activePort !== onCard.port ? [['set-sink-port', sink.name, onCard.port]] : []),
    ...(sink.isDefault ? [] : [['set-default-sink', sink.name]]),
  ];
}
