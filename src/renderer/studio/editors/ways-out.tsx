import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { BEFORE_FOLDER } from '../../../core/card/names';
import { counted } from '../../../core/problem';
import { describeSize } from '../../../core/size';
import type { Answer, OutAction, StickView } from '../../../core/studio/messages';
import { Dialog } from '../../page/dialog';
import { ask, learn, useConnection } from '../page/connection';
import { Act } from '../page/fields';
import { asSentence } from '../page/parts';

interface Props {
  errors: number;
  close: () => void;
}

const LOOK_MS = 700;

function useJob(): {
  isBusy: boolean;
  answer: Answer | undefined;
  run: (out: OutAction) => Promise<void>;
  outcome: VNode;
} {
  const [job, setJob] = useState<Answer | 'busy'>();
  const { progress } = useConnection();
  const answer = job === 'busy' ? undefined : job;
  const run = async (out: OutAction): Promise<void> => {
    learn({ progress: undefined });
    setJob('busy');
    const given = await ask({ out });
    setJob(given);
    // The dialog may have been closed meanwhile.
    learn({ notice: given });
  };
  const outcome = (
    <>
      {job === 'busy' && (
        <label>
          {progress?.doing ?? 'Beginning'}…
          <progress value={progress?.share ?? 0} />
        </label>
      )}
      {!!answer?.refusal && <p class="refusal">{asSentence(answer.refusal)}</p>}
      {!!answer?.said && <p class="done">{answer.said}</p>}
    </>
  );
  return { isBusy: job === 'busy', answer, run, outcome };
}

const warningOf = (errors: number): VNode | false =>
  errors > 0 && (
    <p class="refusal">This card has {counted(errors, 'error')}. See Problems before you put it on a sign.</p>
  );

export function StickDialog({ errors, close }: Props): VNode {
  const [sticks, setSticks] = useState<StickView[]>();
  const { isBusy, answer, run, outcome } = useJob();
  // To look again would mount the stick that has just been called safe to pull.
  const isLooking = !isBusy && !answer?.said;
  useEffect(() => {
    const look = (): void =>
      void ask({ out: { do: 'list-sticks' } }).then((given) => setSticks(given.sticks));
    const timer = isLooking ? (look(), setInterval(look, LOOK_MS)) : undefined;
    return () => clearInterval(timer);
  }, [isLooking]);
  useEffect(() => () => void ask({ out: { do: 'release-sticks' } }), []);
  const row = ({ id, name, freeBytes }: StickView): VNode => (
    <div key={id} class="row">
      <b>{name}</b>
      <span class="quiet spacer">{describeSize(freeBytes)} free</span>
      <Act class="primary" onAct={() => run({ do: 'write-stick', stick: id })}>
        Write to {name}
      </Act>
    </div>
  );
  return (
    <Dialog title="Write to a stick" close={close}>
      {warningOf(errors)}
      {isLooking && (
        <p>Nothing on the stick is deleted. Files that are in the way move into a folder, {BEFORE_FOLDER}.</p>
      )}
      {isLooking &&
        (sticks?.length ? sticks.map(row) : <p class="empty">Plug in a USB stick, and it appears here.</p>)}
      {outcome}
    </Dialog>
  );
}

const typed = { folder: '', key: '' };

export function PublishDialog({ errors, close }: Props): VNode {
  const { isBusy, answer, run, outcome } = useJob();
  const field = (label: string, key: keyof typeof typed, placeholder: string): VNode => (
    <label class="field">
      <span>{label}</span>
      <input
        placeholder={placeholder}
        defaultValue={typed[key]}
        onInput={({ currentTarget }) => (typed[key] = currentTarget.value)}
      />
    </label>
  );
  return (
    <Dialog title="Publish to a web folder" close={close}>
      {warningOf(errors)}
      <p>Players fetch the card from a folder that a web server serves. Only what has changed is copied.</p>
      {field('Web folder', 'folder', 'Its whole path on this machine')}
      {field('Key file', 'key', 'Leave it empty for the studio’s own key')}
      <div class="row">
        <Act class="primary" disabled={isBusy} onAct={() => run({ do: 'publish', ...typed })}>
          Publish
        </Act>
      </div>
      {outcome}
      {!!answer?.publicKey && (
        <>
          <p>Run these once on each player:</p>
          <pre>{`vitrine settings set content.url ADDRESS-OF-THE-FOLDER\nvitrine settings set content.key ${answer.publicKey}`}</pre>
        </>
      )}
    </Dialog>
  );
}
