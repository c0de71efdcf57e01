import { LOOK_ARGUMENTS, type Argument } from '../../core/card/arguments';
import type { Look } from '../../core/card/look';
import { KIND_NAMES, type MediaKind } from '../../core/card/names';
import { withoutRepeatedProblems } from '../../core/events';
import { describeProblem, quote } from '../../core/problem';
import { loadScript, newScript, readSource } from '../../core/script/load';
import { ManualRun } from '../../core/script/player/manual-run';
import { findFile, withCard, type Seat, type ShellCommand } from './command';

/** The card's program is stopped only for a file that will play. */
function play(seat: Seat, kind: MediaKind, typed: string, change: Partial<Look> = {}): Promise<string[]> {
  return withCard(seat, async (card) => {
    const file = await findFile(seat, card, typed);
    const { media, findings } = await card.media.inspect(file);
    if (!media) throw new Error(findings.at(-1)?.message);
    if (media.kind !== kind)
      throw new Error(`${quote(file)} is ${KIND_NAMES[media.kind]}, not ${KIND_NAMES[kind]}.`);
    const isPlaying = await seat.player.floor
      .manual(card, seat.log)
      .play(kind, file, { ...seat.look, ...change });
    return isPlaying ? [`${kind === 'still' ? 'Showing' : 'Playing'} ${file}.`] : [];
  });
}

function showImage(seat: Seat, rest: string): Promise<string[]> | undefined {
  const [, file = '', mode = '0', x, y] = /^(.*?)(?: +(\d+)(?: +(-?\d+) +(-?\d+))?)?$/.exec(rest) ?? [];
  const look = LOOK_ARGUMENTS.imageMode.parse(mode, () => undefined);
  return (
    look &&
    play(seat, 'still', file, { ...look, ...(x && y ? { focus: { x: Number(x), y: Number(y) } } : {}) })
  );
}

async function runScript(seat: Seat, typed: string): Promise<string[]> {
  const { player, settings } = seat;
  const log = withoutRepeatedProblems(seat.log);
  const refusal = await withCard(seat, async (card) => {
    if (!typed) {
      player.floor.openPrompt({ ...card, show: newScript(null) }, log);
      return [];
    }
    const source = await readSource(card.files, await findFile(seat, card, typed));
    if ('message' in source) throw new Error(source.message);
    const show = await loadScript(source, card, settings()['script.mode']);
    if (!show) return card.problems.map(describeProblem);
    for (const problem of card.problems) log({ type: 'problem', ...problem });
    if (show.needs.has('writing')) {
      player.floor.stop();
      await player.cards.allowWriting();
    }
    player.floor.closePrompt();
    player.floor.play({ ...card, show }, log, true);
    return [];
  });
  if (!refusal.length) await seat.scriptSettled(typed ? undefined : Infinity);
  return refusal;
}

function setting(usage: string, help: string, { takes, parse }: Argument<Partial<Look>>): ShellCommand {
  return {
    usage,
    help: `${help} It takes ${takes}.`,
    run(seat, rest) {
      const change = parse(rest, () => undefined);
      seat.look = { ...seat.look, ...change };
      const run = seat.player.floor.playing?.run;
      if (run instanceof ManualRun) run.setVolume(seat.look.volume);
      return change && [];
    },
  };
}

export const PLAY_COMMANDS: ShellCommand[] = [
  { usage: 'videoplay FILE', help: 'Plays a video once.', run: (seat, rest) => play(seat, 'video', rest) },
  {
    usage: 'audioplay FILE',
    help: 'Plays a sound file once.',
    run: (seat, rest) => play(seat, 'audio', rest),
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
    run({ player }) {
      player.floor.stop();
      return ['Stopped. "reboot" starts the card again.'];
    },
  },
  setting('videomode MODE', 'The canvas for what is played from here.', LOOK_ARGUMENTS.videoMode),
  setting('viewmode N', 'How a video that is played from here fills it.', LOOK_ARGUMENTS.viewMode),
  setting('volume N', 'The volume of what is played from here.', LOOK_ARGUMENTS.volume),
];
