import { LOOK_ARGUMENTS, type Argument } from '../../core/card/arguments';
import type { Look } from '../../core/card/look';
import { withoutRepeatedProblems } from '../../core/events';
import { MEDIA_KINDS, type MediaKind } from '../../core/media-kinds';
import { describeProblem, quote } from '../../core/problem';
import { loadScript, newScript, readSource } from '../../core/script/load';
import { loadingOnThread } from '../scripts/script-thread';
import { findFile, withCard, type ShellCommand, type ShellSession } from './command';

/** The card's program is stopped only for a file that will play. */
function play(
  session: ShellSession,
  kind: MediaKind,
  typed: string,
  change: Partial<Look> = {},
): Promise<string[]> {
  return withCard(session, async (card) => {
    const file = await findFile(session, card, typed);
    const { media, findings } = await card.media.inspect(file);
    if (!media) throw new Error(findings.at(-1)?.message);
    if (media.kind !== kind)
      throw new Error(`${quote(file)} is ${MEDIA_KINDS[media.kind].noun}, not ${MEDIA_KINDS[kind].noun}.`);
    const isPlaying = await session.playback
      .manual(card, session.log)
      .play(kind, file, { ...session.look, ...change });
    return isPlaying ? [`${MEDIA_KINDS[kind].verb} ${file}.`] : [];
  });
}

function showImage(session: ShellSession, rest: string): Promise<string[]> | undefined {
  const [, file = '', mode = '0', x, y] = /^(.*?)(?: +(\d+)(?: +(-?\d+) +(-?\d+))?)?$/.exec(rest) ?? [];
  const look = LOOK_ARGUMENTS.imageMode.parse(mode, () => undefined);
  return (
    look &&
    play(session, 'still', file, { ...look, ...(x && y ? { focus: { x: Number(x), y: Number(y) } } : {}) })
  );
}

async function runScript(session: ShellSession, typed: string): Promise<string[]> {
  const { player, playback, settings } = session;
  const log = withoutRepeatedProblems(session.log);
  const refusal = await withCard(session, async (card) => {
    if (!typed) {
      playback.openPrompt({ ...card, show: newScript(null) }, log);
      return [];
    }
    const source = await readSource(card.files, await findFile(session, card, typed));
    if ('message' in source) throw new Error(source.message);
    const show = await loadScript(source, card, loadingOnThread(settings()));
    if (!show) return card.problems.map(describeProblem);
    for (const problem of card.problems) log({ type: 'problem', ...problem });
    if (show.needs.has('writing')) {
      playback.stop();
      await player.allowWriting();
    }
    playback.closePrompt();
    playback.play({ ...card, show }, log, true);
    return [];
  });
  if (!refusal.length) await session.scriptSettled(typed ? undefined : Infinity);
  return refusal;
}

function setting(usage: string, help: string, { takes, parse }: Argument<Partial<Look>>): ShellCommand {
  return {
    usage,
    help: `${help} It takes ${takes}.`,
    run(session, rest) {
      const change = parse(rest, () => undefined);
      session.look = { ...session.look, ...change };
      session.playback.setManualVolume(session.look.volume);
      return change && [];
    },
  };
}

export const PLAY_COMMANDS: ShellCommand[] = [
  {
    usage: 'videoplay FILE',
    help: 'Plays a video once.',
    run: (session, rest) => play(session, 'video', rest),
  },
  {
    usage: 'audioplay FILE',
    help: 'Plays a sound file once.',
    run: (session, rest) => play(session, 'audio', rest),
  },
  {
    usage: 'imageplay|image FILE [MODE [X Y]]',
    help: 'Shows a picture. MODE 0 centres it, 1 fits, 2 fills and 3 stretches. X Y is the point to bring to the centre.',
    run: showImage,
  },
  {
    usage: 'script [FILE]',
    help: 'Runs a script. With no file, opens the BrightScript> prompt.',
    run: runScript,
  },
  {
    usage: 'stop',
    help: "Stops what is playing, and the card's program. The picture stays.",
    run({ playback }) {
      playback.stop();
      return ['Stopped. "reboot" starts the card again.'];
    },
  },
  setting('videomode MODE', 'Sets the canvas for the files that the shell plays.', LOOK_ARGUMENTS.videoMode),
  setting('viewmode N', 'Sets how a video that the shell plays fills the canvas.', LOOK_ARGUMENTS.viewMode),
  setting('volume N', 'Sets the volume of the files that the shell plays.', LOOK_ARGUMENTS.volume),
];
