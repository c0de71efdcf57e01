import type { VNode } from 'preact';
import { ownNameOf } from '../../../core/card/languages';
import { counted } from '../../../core/problem';
import { CellFields } from '../editors/cell-fields';
import { tellPreview } from '../page/connection';
import { Act, Field } from '../page/fields';
import { Choice } from '../page/parts';
import type { RegionPiece, Regions } from './regions';
import { spanned } from './shapes';
import { ShapeFields } from './surface';

function ChosenFields({ regions, chosen }: { regions: Regions; chosen: RegionPiece }): VNode {
  const {
    sheet: { table },
    state,
    change,
  } = regions;
  const { id, shape, parts, labels } = chosen;
  const languages = table.languages.length ? table.languages : [''];
  const label = (code: string, at: number): VNode => (
    <Field
      isWide
      label={code ? `Label in ${ownNameOf(code)}` : 'Label'}
      placeholder={at ? labels?.[0] : 'Draws a button'}
      value={labels?.[at] ?? ''}
      onCommit={(text) =>
        change(id, 'labelled', (old) => ({
          labels: languages.map((_, index) => (index === at ? text : (old.labels?.[index] ?? ''))),
        }))
      }
    />
  );
  return (
    <>
      <div class="row fields">
        <CellFields
          isLabelShown
          {...{ table, state, parts }}
          change={(wanted) => change(id, 'changed', () => wanted)}
        />
        {labels && languages.map(label)}
      </div>
      <div class="row fields">
        <ShapeFields
          shape={shape}
          change={(numbers) => change(id, 'moved', (old) => ({ shape: { ...old.shape, ...numbers } }))}
        />
        <Act onAct={() => regions.remove(id)}>Remove region</Act>
      </div>
    </>
  );
}

function hintFor({ chosen, pieces, grid }: Regions): string {
  const waiting = pieces.filter(({ isUnsaved }) => isUnsaved).length;
  if (chosen?.isUnsaved) return 'Choose what it leads to, and it is saved.';
  if (waiting)
    return `${counted(waiting, 'dashed region')} will be saved once you choose what each leads to.`;
  if (!chosen)
    return 'Drag on the picture to draw a region, or click one to change it. The card stays in this state meanwhile.';
  if (chosen.others) return `Moving this region moves it in ${counted(chosen.others, 'other state')} too.`;
  return `Drag it or its handles, or use the arrow keys. The grid is ${grid.width} by ${grid.height}.`;
}

export function RegionForm({ regions }: { regions: Regions }): VNode {
  const {
    sheet: {
      table: { file, states },
    },
    grid,
    state,
    chosen,
    tool,
  } = regions;
  const at = (share: number): { x: number; y: number } => ({ x: grid.width * share, y: grid.height * share });
  return (
    <section class="panel form" aria-label="Regions">
      <div class="row fields">
        <Choice
          label="State"
          isLabelShown
          value={state.line}
          options={states.filter(({ layer }) => !layer).map(({ line, name }) => [line, name])}
          onChange={(line) => tellPreview({ do: 'hold', show: file, place: { file, line } })}
        />
        <Choice
          label="Shape"
          isLabelShown
          value={tool}
          options={[
            ['rectangle', 'Rectangle'],
            ['circle', 'Circle'],
          ]}
          onChange={regions.setTool}
        />
        <Act onAct={() => regions.add(spanned(tool, at(tool === 'circle' ? 0.5 : 0.4), at(0.6), grid))}>
          Add region
        </Act>
      </div>
      {chosen && <ChosenFields key={chosen.id} {...{ regions, chosen }} />}
      <p class="quiet">{hintFor(regions)}</p>
    </section>
  );
}
