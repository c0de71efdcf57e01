import type { OperatorView } from '../../core/stage/operator';
import { element } from '../page/elements';
import { setterFor, type SendAction } from './pages';
import { button, Part, rowList } from './parts';

const MINUTE_MS = 60_000;
const DAY_MS = 24 * 60 * MINUTE_MS;
const STEPS = {
  Year: 365 * DAY_MS,
  Month: 30 * DAY_MS,
  Day: DAY_MS,
  Hour: 60 * MINUTE_MS,
  Minute: MINUTE_MS,
};

const regionOf = (zone: string): string => zone.replace(/\/.*/, '');
const placeOf = (zone: string): string => zone.replace(/.*\//, '').replaceAll('_', ' ');

/** Sets the player's clock and time zone with buttons alone. The machine's own stay as they are. */
export class ClockPage {
  private readonly time = new Part(element('div', ''));
  private readonly controls = new Part(element('div', ''));
  readonly root = element('div', 'group-page', this.time.root, this.controls.root);
  private region = '';
  /** A second press may come before the player has answered the first. */
  private offsetMs = 0;

  show(view: OperatorView, act: SendAction): void {
    const { time, timeZone, chosenZone, offsetMs } = view.clock;
    const waiting = chosenZone && chosenZone !== timeZone ? `. After a restart: ${chosenZone}` : '';
    this.offsetMs = offsetMs;
    this.time.show([time, timeZone, waiting], () => [rowList([['Now', `${time}, ${timeZone}${waiting}`]])]);
    this.controls.show([view.access, chosenZone, this.region], () => [this.drawControls(view, act)]);
  }

  private drawControls(view: OperatorView, act: SendAction): HTMLElement {
    const { chosenZone } = view.clock;
    const [setter, isDisabled] = [setterFor(view, act), view.access !== 'open'];
    const step = (label: string, ms: number): HTMLElement =>
      button(label, () => act({ do: 'set', key: 'clock.offsetMs', value: (this.offsetMs += ms) }), {
        isDisabled,
      });
    const steps = (sign: string, factor: number): HTMLElement[] =>
      Object.entries(STEPS).map(([unit, ms]) => step(`${sign} ${unit}`, factor * ms));
    const zones = Intl.supportedValuesOf('timeZone').filter((zone) => zone.includes('/'));
    const regions = [...new Set(zones.map(regionOf))].map((region) => {
      const open = (): void => {
        this.region = region;
        this.controls.show([view.access, chosenZone, region], () => [this.drawControls(view, act)]);
      };
      return button(region, open, { isOn: region === this.region });
    });
    const places = zones
      .filter((zone) => regionOf(zone) === this.region)
      .sort((a, b) => placeOf(a).localeCompare(placeOf(b)))
      .map((zone) => setter(placeOf(zone), 'clock.timeZone', zone, { isOn: zone === chosenZone }));
    return rowList([
      ['Forward', ...steps('+', 1)],
      [
        'Back',
        ...steps('−', -1),
        setter('As the machine', 'clock.offsetMs', 0, { name: 'The time of the machine' }),
      ],
      ['Time zone', setter('As the machine', 'clock.timeZone', '', { isOn: !chosenZone }), ...regions],
      ...(places.length ? [[this.region, ...places] as [string, ...HTMLElement[]]] : []),
    ]);
  }
}
