import { render, type VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { describeProblem, type Place } from '../../core/problem';
import { changeCard, tellPreview, useConnection, type Studio } from './page/connection';
import { Reports } from './panels/reports';
import { PreviewColumn } from './preview/preview-column';
import { CardPanel } from './views/card-panel';

function App(studio: Studio): VNode {
  const { card, live } = studio;
  const [sought, setSought] = useState<Place>();
  const [refusal, setRefusal] = useState<string | null>(null);
  const undo = (): void => void changeCard({ do: 'undo' }).then(setRefusal);
  useEffect(() => void (document.title = `${card.name} – Vitrine studio`), [card.name]);
  const told = new Set(card.problems.map(describeProblem));
  const problems = [...card.problems, ...live.problems.filter((one) => !told.has(describeProblem(one)))];
  const seek = (place: Place): void => setSought({ ...place });
  return (
    <>
      <header>
        <img src="icon.svg" alt="" />
        <h1>{card.name}</h1>
        <span class="quiet">Vitrine studio</span>
        <span class="spacer" />
        {refusal && (
          <p class="refusal" role="alert">
            {refusal} <button onClick={() => setRefusal(null)}>OK</button>
          </p>
        )}
        <button
          disabled={!card.undoes}
          title={card.undoes ? `Take back the last change to ${card.undoes}` : ''}
          onClick={undo}
        >
          Undo
        </button>
        <button onClick={() => tellPreview({ do: 'restart' })}>Restart card</button>
      </header>
      <main>
        <PreviewColumn {...studio} seek={seek} />
        <div class="column card-column">
          <CardPanel {...studio} problems={problems} sought={sought} refused={setRefusal} />
          <Reports {...studio} problems={problems} seek={seek} />
        </div>
      </main>
    </>
  );
}

function Page(): VNode {
  const { card, live, log, hasEnded } = useConnection();
  if (hasEnded)
    return (
      <p class="empty" role="alert">
        The studio has ended. Run “vitrine studio” again, and open the address that it prints.
      </p>
    );
  return card && live ? <App card={card} live={live} log={log} /> : <p class="empty">Opening the card…</p>;
}

render(<Page />, document.body);
