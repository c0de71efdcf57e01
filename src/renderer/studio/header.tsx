import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Answer } from '../../core/studio/messages';
import { PublishDialog, StickDialog } from './editors/ways-out';
import { tellPreview, type Studio } from './page/connection';
import { changeCard } from './page/editing';
import { Act } from './page/fields';
import { asSentence } from './page/parts';

const move = (way: 'undo' | 'redo'): Promise<boolean> =>
  changeCard(({ undoes, redoes }) => ((way === 'undo' ? undoes : redoes) ? { do: way } : undefined));

/** A field that is being typed in has an undo of its own. */
function takeShortcut(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (
    !(event.ctrlKey || event.metaKey) ||
    !['z', 'y'].includes(key) ||
    (event.target as Element).matches('input:not([type=checkbox])')
  )
    return;
  event.preventDefault();
  void move(key === 'y' || event.shiftKey ? 'redo' : 'undo');
}

export function Header({
  card,
  live,
  notice,
  errors,
}: Studio & { notice: Answer | undefined; errors: number }): VNode {
  const [Out, setOut] = useState<typeof StickDialog>();
  useEffect(() => addEventListener('keydown', takeShortcut), []);
  return (
    <header>
      <img src="icon.svg" alt="Vitrine studio" />
      <h1>{card.name}</h1>
      <p role="status" class={`notice ${notice?.refusal ? 'refusal' : 'quiet'}`}>
        {notice?.refusal ? asSentence(notice.refusal) : notice?.said}
      </p>
      <Act
        disabled={!card.undoes}
        title={card.undoes ? `Undo: ${card.undoes}` : ''}
        onAct={() => move('undo')}
      >
        Undo
      </Act>
      <Act
        disabled={!card.redoes}
        title={card.redoes ? `Redo: ${card.redoes}` : ''}
        onAct={() => move('redo')}
      >
        Redo
      </Act>
      <button onClick={() => tellPreview({ do: 'restart' })}>
        {live.isOffSchedule ? 'Back to the schedule' : 'Restart card'}
      </button>
      <button onClick={() => setOut(() => PublishDialog)}>Publish…</button>
      <button class="primary" onClick={() => setOut(() => StickDialog)}>
        Write to a stick…
      </button>
      {Out && <Out errors={errors} close={() => setOut(undefined)} />}
    </header>
  );
}
