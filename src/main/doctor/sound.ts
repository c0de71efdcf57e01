import { readFile } from 'node:fs/promises';
import which from 'which';
import { SOUND_OUTPUTS } from '../../core/stage/sound';
import type { PlayerDescription } from '../control/requests';
import type { Settings } from '../settings/settings-table';
import { findSink } from '../sound/find-output';
import { NO_SINK, type Sink } from '../sound/pulse';
import { shellWord } from '../system/shell-word';
import { broken, doubtful, fine, type CheckResult } from './result';

/** Below this, in the server's percent, little is heard in a public room. */
const QUIET_PERCENT = 25;

function judgeSinks(sinks: Sink[], settings: Settings): CheckResult {
  const mapped = ['output' as const, ...SOUND_OUTPUTS].flatMap((output) => {
    const name = settings[`sound.${output}`];
    return (name && findSink(name, sinks)) || [];
  });
  for (const { name, description, isMuted, volume } of sinks.filter(
    (sink) => sink.isDefault || mapped.includes(sink),
  )) {
    const fix = `Raise it: pactl set-sink-mute ${shellWord(name)} 0 && pactl set-sink-volume ${shellWord(name)} 100%`;
    if (isMuted || !volume[1]) return broken(`"${description}" is muted, so nothing is heard`, fix);
    if (volume[1] < QUIET_PERCENT) return doubtful(`"${description}" is turned down to ${volume[1]}%`, fix);
  }
  const describe = ({ description, channels, volume, isDefault }: Sink): string =>
    `${description}, ${channels} channels, at ${volume[1]}%${isDefault ? ', the default' : ''}`;
  return fine(sinks.map(describe).join('; '));
}

async function explainSilence(hasServer: boolean): Promise<CheckResult> {
  if (!/^ *\d+ \[/m.test(await readFile('/proc/asound/cards', 'utf8').catch(() => '')))
    return doubtful(
      'no sound device was found, so cards play in silence',
      'Plug in speakers, a USB sound device, or a screen that takes sound.',
    );
  if (hasServer)
    return doubtful(
      'there is a sound card, but the sound server offers no output of it',
      'Plug in speakers or a screen that takes sound, and add this user to the group audio.',
    );
  const has = async (program: string): Promise<boolean> => Boolean(await which(program, { nothrow: true }));
  if (!(await has('pulseaudio')) && !(await has('pipewire-pulse')))
    return doubtful(
      'there is a sound card, but no sound server',
      'Install pulseaudio or pipewire-pulse, and pulseaudio-utils.',
    );
  return (await has('pactl'))
    ? doubtful(
        'a sound server is installed, but does not run for this user',
        'It starts with the desktop or the kiosk. Start that, and run this again as the same user.',
      )
    : doubtful('a sound server is installed, but cannot be asked', 'Install pulseaudio-utils, for pactl.');
}

/** `sinks` is undefined where no sound server answers. */
export async function checkSound(
  sinks: Sink[] | undefined,
  player: PlayerDescription | undefined,
  settings: Settings,
): Promise<CheckResult> {
  if (!settings['sound.volume'])
    return doubtful('sound.volume is 0', 'Raise it: vitrine settings set sound.volume 100');
  if (sinks?.some(({ name }) => name !== NO_SINK)) return judgeSinks(sinks, settings);
  if (!sinks && player?.soundOutputs.length) return fine(player.soundOutputs.join('; '));
  if (process.platform !== 'linux' && !player)
    return doubtful('only a running player can tell', 'Start "vitrine play", and run this again beside it.');
  return explainSilence(sinks !== undefined);
}
