import { extensionOf } from '../../core/card/names';
import { LIMITS, SCRIPT_LIMITS } from '../../core/limits';
import { describeProblem, quote } from '../../core/problem';
import { registryService } from '../../core/run/scripts/registry-service';
import { loadScript } from '../../core/script/load';
import { DateTime, localDateTime } from '../../core/script/objects/dates';
import { sourceOf } from '../../core/script/values/bytes';
import type { OpenCard } from '../media/open-card';
import type { BootFile } from '../store/boot-store';
import { VERSION } from '../system/app-files';
import { plainCause } from '../system/system-errors';
import { refusalOf } from '../updates/updater';
import { loadingOnThread } from '../scripts/script-thread';
import { findFile, unquoted, withCard, type ShellCommand, type ShellSession } from './command';

export const GREETING = `Vitrine ${VERSION}`;

/** For an answer to leave before the player ends. */
const ANSWER_MS = 200;

function refuse(message: string): never {
  throw new Error(message);
}

function useRegistry({ registry }: ShellSession, rest: string): string[] | undefined {
  const [, verb = '', section, key, value] =
    /^(\w+) +("[^"]+"|\S+)(?: +("[^"]+"|\S+)(?: +(.*))?)?$/
      .exec(rest)
      ?.map((part: string | undefined) => part && unquoted(part)) ?? [];
  if (!section) return undefined;
  const service = registryService(registry, ({ message }) => refuse(message));
  const missing = (): never =>
    refuse(`the registry has no ${key ? `key ${quote(key)} in` : 'section'} ${quote(section)}.`);
  const action = verb.toLowerCase();
  if (action === 'write' && key && value !== undefined)
    return service.write(section, key, value) ? [] : undefined;
  if (value !== undefined) return undefined;
  if (action === 'delete' && key) return service.erase(section, key) ? [] : missing();
  if (action !== 'read') return undefined;
  if (key) return [service.read(section, key) ?? missing()];
  return (registry.list(section)[0] ?? missing())[1].map((pair) => pair.join(' : '));
}

function date(session: ShellSession, rest: string): string[] | undefined {
  const fields = /^(\d{4})[/-](\d\d?)[/-](\d\d?)[ T]+(\d\d?):(\d\d)(?::(\d\d))?$/
    .exec(rest)
    ?.slice(1)
    .map((field: string | undefined) => Number(field ?? 0));
  const time = Object.assign(new DateTime(), fields && { fields: [...fields, 0] });
  if (/^clear$/i.test(rest)) session.setClockOffset(0);
  else if (fields && time.normalise()) session.setClockOffset(time.localTime - Date.now());
  else if (rest) return undefined;
  return [localDateTime(session.clock.wallTime()).written(['/', '/', ' ', ':', ':', '.']).slice(0, -4)];
}

async function update(session: ShellSession, rest: string): Promise<string[]> {
  if (extensionOf(unquoted(rest)) === 'rok')
    refuse('Vitrine cannot be updated from this file. An update.rok is firmware for other hardware.');
  const path = await withCard(session, async (card) =>
    card.volume.locate(await findFile(session, card, rest)),
  );
  return [
    await session.updater.install(path).catch((thrown: unknown) => refuse(refusalOf(unquoted(rest), thrown))),
  ];
}

function describeUptime(): string[] {
  const seconds = Math.floor(process.uptime());
  const clock = new Date(seconds * 1000).toISOString().slice(11, 19);
  return [`Up for ${Math.floor(seconds / 86_400)} days, ${clock} (${seconds} seconds).`];
}

/** `vet` gives why a file will not do, if so. */
function bootCommand(
  kind: BootFile,
  help: string,
  mostBytes: number,
  vet: (session: ShellSession, card: OpenCard, file: string, bytes: Uint8Array) => Promise<string[]>,
): ShellCommand {
  const saving = (work: Promise<void>): Promise<void> =>
    work.catch((thrown: unknown) => refuse(`the data folder cannot be written: ${plainCause(thrown)}.`));
  return {
    usage: `boot${kind} FILE`,
    help: `${help} "clear" in place of FILE removes it.`,
    run: (session, rest) =>
      withCard(session, async (card) => {
        const { boot } = session;
        if (/^clear$/i.test(rest))
          return saving(boot.clear(kind)).then(() => [`There is no boot ${kind} now.`]);
        const file = await findFile(session, card, rest);
        const bytes = await card.files.bytes(file, mostBytes, `a boot ${kind}`);
        if (!(bytes instanceof Uint8Array)) return refuse(bytes.message);
        const faults = await vet(session, card, file, bytes);
        if (faults.length) return [...faults, `The boot ${kind} is left as it was.`];
        await saving(boot.store(kind, file, bytes));
        return [`${file} is the boot ${kind} from the next start, or "reboot".`];
      }),
  };
}

async function vetScript(
  { settings }: ShellSession,
  card: OpenCard,
  file: string,
  bytes: Uint8Array,
): Promise<string[]> {
  const script = await loadScript({ file, text: sourceOf(bytes) }, card, loadingOnThread(settings()));
  if (!script) return card.problems.map(describeProblem);
  return script.controls.size > 1
    ? ['error: a boot script must stand alone. Copy the functions of its libraries into it.']
    : [];
}

async function vetLogo(_: ShellSession, card: OpenCard, file: string): Promise<string[]> {
  return (await card.media.inspect(file)).media?.kind === 'still'
    ? []
    : [`error: ${quote(file)} is no picture that can be shown.`];
}

export const PLAYER_COMMANDS: ShellCommand[] = [
  {
    usage: 'registry read|write|delete SECTION KEY [VALUE]',
    help: 'Works on one key. With no key, read lists the section. Put a name with spaces in quotes.',
    run: useRegistry,
  },
  {
    usage: 'date [YYYY/MM/DD HH:MM[:SS]]',
    help: 'Shows or sets the player\'s own clock, which schedules and scripts follow. "date clear" goes back to the machine\'s.',
    run: date,
  },
  bootCommand(
    'script',
    'Stores a script to run when no card has a script, schedule, table or playlist.',
    SCRIPT_LIMITS.fileBytes,
    vetScript,
  ),
  bootCommand(
    'logo',
    'Stores a picture to show from the start until the first picture.',
    LIMITS.stillBytes,
    vetLogo,
  ),
  { usage: 'version', help: "Shows Vitrine's version.", run: () => [GREETING] },
  { usage: 'uptime', help: 'Shows how long the player has run.', run: describeUptime },
  {
    usage: 'update FILE',
    help: 'Installs a signed update from the card, and starts the player again.',
    run: update,
  },
  {
    usage: 'reboot',
    help: 'Starts the player again, and leaves safe mode. The machine is not restarted.',
    async run({ player, safeMode }) {
      if (safeMode) setTimeout(safeMode.leave, ANSWER_MS);
      else await player.reboot();
      return [GREETING];
    },
  },
  {
    usage: 'exit',
    help: 'Closes the connection. There is no system shell behind this one.',
    run({ hangUp }) {
      hangUp?.();
      return hangUp ? [] : ['There is no system shell behind this one, so this is where you stay.'];
    },
  },
];
