import type { OperatorAction, OperatorView, Rows } from '../../core/stage/operator';
import { element } from '../page/elements';
import { button, Part, rowList } from './parts';

export type SendAction = (action: OperatorAction) => void;
type Change = Extract<OperatorAction, { do: 'set' }>;

const ENDINGS = {
  Exit: { do: 'exit', question: 'Exit Vitrine? Nothing plays until it is started again.' },
  Restart: { do: 'restart', question: 'Restart Vitrine? The screen is dark for a few seconds.' },
} as const;

export const PAGES = ['Status', 'Problems', 'Counters', 'Devices', 'Group', 'Clock', 'Settings'] as const;
export type Page = (typeof PAGES)[number] | keyof typeof ENDINGS;

const VOLUME_STEP = 5;

const USUAL_GROUPS = ['A', 'B', 'C'];
const ROLES = { auto: 'Either', leader: 'Leads', follower: 'Follows' };

export const setterFor =
  ({ access }: OperatorView, act: SendAction) =>
  (
    label: string,
    key: Change['key'],
    value: Change['value'],
    state?: Parameters<typeof button>[2],
  ): HTMLElement =>
    button(label, () => act({ do: 'set', key, value }), { isDisabled: access !== 'open', ...state });

function groupSettings(view: OperatorView, act: SendAction): HTMLElement {
  const { name, role, firstScreen, reachesLan, heard } = view.group;
  const setter = setterFor(view, act);
  const names = [...new Set(['', ...USUAL_GROUPS, name, ...heard])];
  return rowList([
    ['Group', ...names.map((one) => setter(one || 'None', 'sync.group', one, { isOn: one === name }))],
    [
      'Other machines',
      setter('Off', 'network.lan', false, { isOn: !reachesLan }),
      setter('On', 'network.lan', true, { isOn: reachesLan }),
    ],
    [
      'First screen folder',
      setter('−', 'sync.firstScreen', Math.max(1, firstScreen - 1), { name: 'Earlier folder' }),
      element('output', '', String(firstScreen)),
      setter('+', 'sync.firstScreen', firstScreen + 1, { name: 'Later folder' }),
      button('Identify screens', () => act({ do: 'identify' }), { isDisabled: view.access !== 'open' }),
    ],
    [
      'This player',
      ...Object.entries(ROLES).map(([value, label]) =>
        setter(label, 'sync.role', value, { isOn: value === role }),
      ),
    ],
  ]);
}

/** Its figures change every second, which must not take a button from under a finger. */
export class GroupPage {
  private readonly settings = new Part(element('div', ''));
  private readonly figures = new Part(element('div', ''));
  readonly root = element('div', 'group-page', this.settings.root, this.figures.root);

  show(view: OperatorView, act: SendAction): void {
    const { status, members, ...settings } = view.group;
    this.settings.show([view.access, settings], () => [groupSettings(view, act)]);
    this.figures.show([status, members], () => [rowList([...status, ...members])]);
  }
}

function settingsPage(view: OperatorView, act: SendAction): HTMLElement {
  const { access, volume, soundOutputs, rotation, screens, keeping } = view;
  const isDisabled = access !== 'open';
  const setter = setterFor(view, act);
  const offer = (verb: string, name: string | null | undefined, action: 'keep' | 'restore'): HTMLElement[] =>
    name ? [button(`${verb} “${name}”`, () => act({ do: action }), { isDisabled })] : [];
  const turns = [0, 90, 180, 270].map((turn) =>
    setter(`${turn}°`, 'display.rotate', turn, { isOn: turn === rotation }),
  );
  const choices = screens.map(({ name, about, isInUse }) =>
    setter(`${name}: ${about}`, 'display.screen', name, { isOn: isInUse }),
  );
  const outputs = soundOutputs.map(({ label, value, isInUse }) =>
    setter(label, 'sound.output', value, { isOn: isInUse }),
  );
  return rowList([
    [
      'Volume',
      setter('−', 'sound.volume', Math.max(0, volume - VOLUME_STEP), { name: 'Quieter' }),
      element('output', '', String(volume)),
      setter('+', 'sound.volume', Math.min(100, volume + VOLUME_STEP), { name: 'Louder' }),
      button('Test tone', () => act({ do: 'test-tone' }), { isDisabled }),
    ],
    ['Sound output', ...(outputs.length ? outputs : ['no sound device was found'])],
    ['Turn the picture', ...turns],
    ['Screen', ...(choices.length ? choices : ['the one that this window is on'])],
    [
      'Keep sticks',
      setter('Off', 'drives.keep', false, { isOn: !keeping }),
      setter('On', 'drives.keep', true, { isOn: Boolean(keeping) }),
      ...(keeping?.isInUse === false ? ['It does not act with a named card, or in safe mode.'] : []),
      ...offer('Keep', keeping?.toKeep, 'keep'),
      ...offer('Go back to', keeping?.toRestore, 'restore'),
    ],
  ]);
}

/** Its button is far from the one that leads here, so that a double tap does not end the sign. */
const endingPage = (page: keyof typeof ENDINGS, { access }: OperatorView, act: SendAction): HTMLElement =>
  element(
    'div',
    'question',
    element('p', '', ENDINGS[page].question),
    button(`Yes, ${ENDINGS[page].do}`, () => act({ do: ENDINGS[page].do }), {
      isDisabled: access !== 'open',
    }),
    button('No, play on', () => act({ do: 'close' })),
  );

/** A list that changes, under a button that must not be taken from under a finger. */
export class ListPage {
  private readonly top = new Part(element('div', 'actions'));
  private readonly list = new Part(element('div', ''));
  readonly root = element('div', '', this.top.root, this.list.root);

  show(page: 'Counters' | 'Devices', view: OperatorView, act: SendAction): void {
    const [label, action] =
      page === 'Counters'
        ? (['Save report to stick', 'save-report'] as const)
        : (['Lamp test', 'test-lamps'] as const);
    const isDisabled = view.access !== 'open';
    this.top.show([page, isDisabled], () => [button(label, () => act({ do: action }), { isDisabled })]);
    const presses = view.presses.length ? view.presses : ['Press a button, and it shows here.'];
    const rows: Rows =
      page === 'Counters' ? view.counters : [['Last presses', presses.join('\n')], ...view.devices];
    this.list.show([page, rows], () => [rowList(rows, 'Nothing has been counted.')]);
  }
}

/** What a page shows, and how. */
export function pageOf(
  page: Exclude<Page, 'Group' | 'Clock' | 'Counters' | 'Devices'>,
  view: OperatorView,
  act: SendAction,
): [data: unknown, draw: () => HTMLElement] {
  const { access, status, problems, volume, soundOutputs, rotation, screens, keeping } = view;
  switch (page) {
    case 'Status':
      return [status, () => rowList(status)];
    case 'Problems':
      return [problems, () => rowList(problems, 'There is no problem to report.')];
    case 'Exit':
    case 'Restart':
      return [access, () => endingPage(page, view, act)];
    case 'Settings':
      return [[access, volume, soundOutputs, rotation, screens, keeping], () => settingsPage(view, act)];
  }
}
