import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { describeEvent } from '../../../core/events';
import { describePlace, type Problem } from '../../../core/problem';
import type { Logged } from '../../../core/studio/messages';
import { tellPreview, type Studio } from '../page/connection';
import { LogLines } from '../panels/log-lines';
import { Clock } from './clock';
import { SourceView } from './source';

const STATES = { running: 'Running', stopped: 'Stopped', ended: 'It has ended', broken: 'It cannot run' };

const command = (text: string): void => tellPreview({ do: 'command', text });
const asPrinted = (line: Logged): string => ('text' in line ? line.text : describeEvent(line));

export function ScriptView({ card, live, log, problems }: Studio & { problems: Problem[] }): VNode {
  const [typed, setTyped] = useState('');
  const [place] = live.places;
  const source = card.sources.find(({ file }) => file === (place?.file ?? live.show));
  const isStopped = live.script === 'stopped';
  const enter = (event: Event): void => {
    event.preventDefault();
    command(typed);
    setTyped('');
  };
  return (
    <>
      <div class="bar minor">
        <button
          disabled={!isStopped && live.script !== 'running'}
          onClick={() => (isStopped ? command('cont') : tellPreview({ do: 'interrupt' }))}
        >
          {isStopped ? 'Go on' : 'Pause'}
        </button>
        <button disabled={!isStopped} onClick={() => command('step')}>
          Step
        </button>
        <span class="quiet">
          {live.script && STATES[live.script]}
          {place && ` at ${describePlace(place)}`}
        </span>
        <span class="spacer" />
        <Clock {...live} />
      </div>
      {source && <SourceView source={source} marked={card.isStale ? undefined : place} problems={problems} />}
      <form class="console" onSubmit={enter}>
        <LogLines
          label="Console"
          lines={log.filter(({ type }) => ['print', 'debug', 'say'].includes(type))}
          whenEmpty="What the script prints shows here."
          describe={asPrinted}
        />
        {isStopped && (
          <input
            aria-label="BrightScript prompt"
            placeholder="BrightScript>"
            value={typed}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
        )}
      </form>
    </>
  );
}
