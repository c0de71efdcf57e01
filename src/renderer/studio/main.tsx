import { render, type VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { describeProblem } from '../../core/problem';
import type { Answer } from '../../core/studio/messages';
import { ReplaceDialog } from './editors/media-view';
import { useUploads } from './editors/uploads';
import { Header } from './header';
import { useConnection, type Studio } from './page/connection';
import { Reports } from './panels/reports';
import { PreviewColumn } from './preview/preview-column';
import { CardPanel, detailsOf } from './views/card-panel';
import { DETAILS, useOpened } from './views/opened';

function App({ notice, ...studio }: Studio & { notice: Answer | undefined }): VNode {
  const { card, live } = studio;
  const opened = useOpened(studio);
  const { show, playlist, seek, chooseLine } = opened;
  const uploads = useUploads(() => opened.open('media'));
  useEffect(() => void (document.title = `${card.name} – Vitrine studio`), [card.name]);
  const told = new Set(card.problems.map(describeProblem));
  const problems = [...card.problems, ...live.problems.filter((one) => !told.has(describeProblem(one)))];
  const details = detailsOf({ ...studio, opened });
  return (
    <>
      <Header
        {...studio}
        notice={notice}
        errors={card.problems.filter(({ severity }) => severity === 'error').length}
      />
      <main>
        <PreviewColumn
          {...{ ...studio, seek, playlist, chooseLine }}
          table={show?.kind === 'table' ? show : undefined}
        />
        <div class="column card-column">
          <CardPanel {...{ ...studio, problems, opened, uploads }} />
          <Reports
            {...{ ...studio, problems, seek }}
            details={details && { id: DETAILS, ...details }}
            wanted={opened.report}
            setOpen={opened.openReport}
          />
        </div>
      </main>
      {uploads.clashes.length > 0 && <ReplaceDialog {...uploads} />}
    </>
  );
}

function Page(): VNode {
  const { card, live, log, media, notice, hasEnded } = useConnection();
  if (hasEnded)
    return (
      <p class="empty" role="alert">
        The studio has ended. Run “vitrine studio” again, and open the address that it prints.
      </p>
    );
  return card && live ? (
    <App {...{ card, live, log, media, notice }} />
  ) : (
    <p class="empty">Opening the card…</p>
  );
}

render(<Page />, document.body);
