import { ALL_LIGHTS, parseLight } from '../../card/values';
import { note, quote } from '../../problem';
import type { Need } from '../../show/contents';
import { keysOf } from '../machine/containers';
import { flag, native, text, variadic, whole, type Native } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { needless, objectClass, type SharedMethods } from '../runtime/object-class';
import { PlayerPart, type PlayerSide } from '../runtime/player-part';
import type { ScriptRuntime } from '../runtime/runtime';
import { lowerCase } from '../values/bytes';
import { Resource, SOURCE_METHODS } from './resource';

const FIRST_LED_OUTPUT = 17;
const LEDS = 0b11_1111;

/** Its news is a button that was found down. */
const PANEL = new PlayerPart('panel', ({ host, setLights, tell, onClose }: PlayerSide<number>) => {
  let isWatching = false;
  return {
    setLights,
    /** Gives those that are down, the first time. The runtime follows them from then on. */
    watch(): number[] {
      let held: number[] | undefined = [];
      if (!isWatching) onClose(host.watchHeldButtons((button) => held?.push(button) ?? tell(button)));
      const now = held;
      [held, isWatching] = [undefined, true];
      return now;
    },
  };
});

class ControlPort extends Resource {
  constructor(
    readonly className: string,
    runtime: ScriptRuntime,
    readonly events: { down: string; up?: string },
  ) {
    super(runtime);
  }

  override hear(input: ScriptInput): void {
    const found = PANEL.newsIn(input);
    if (found !== undefined) this.runtime.heldButtons.add(found);
    const name =
      input.type === 'button' ? this.events.down : input.type === 'release' ? this.events.up : undefined;
    if (name && 'button' in input) this.send(name, { value: input.button });
  }
}

async function open(
  className: string,
  runtime: ScriptRuntime,
  events: ControlPort['events'],
): Promise<ControlPort> {
  for (const button of await PANEL.of(runtime).watch()) runtime.heldButtons.add(button);
  return new ControlPort(className, runtime, events);
}

function setLights(runtime: ScriptRuntime, lights: number): void {
  if (lights !== runtime.lights)
    PANEL.of(runtime).setLights(ALL_LIGHTS.filter((light) => lights & (1 << light)));
  runtime.lights = lights;
}

const CONTROL_METHODS: SharedMethods<ControlPort> = {
  title: 'Buttons and lights',
  methods: [
    native('IsInputActive(n)', [whole], 'Whether that button is down.', ({ runtime }, button) =>
      runtime.polling.look(() => runtime.heldButtons.has(button)),
    ),
    native(
      'GetWholeState()',
      [],
      'The state of all buttons as one number, in which bit n is button n.',
      ({ runtime }) =>
        runtime.polling.look(() =>
          [...runtime.heldButtons].reduce((mask, button) => mask | (1 << button), 0),
        ),
    ),
    native(
      'SetOutputState(n, on)',
      [whole, flag],
      'Switches a light: 17 to 22, or 0 to 7.',
      ({ runtime }, output, isOn) => {
        const light = parseLight(String(output));
        if (light !== undefined)
          setLights(runtime, isOn ? runtime.lights | (1 << light) : runtime.lights & ~(1 << light));
        return light !== undefined;
      },
    ),
    native(
      'SetWholeState(mask)',
      [whole],
      'Switches all lights at once. Bit k, or bit 17 + k, is light k.',
      ({ runtime }, mask) => setLights(runtime, (mask & 0xff) | ((mask >> FIRST_LED_OUTPUT) & LEDS)),
    ),
    native('GetProperties()', [], 'An associative array with `hardware`, `inputs` and `outputs`.', () =>
      keysOf({ hardware: 'vitrine', inputs: 13, outputs: ALL_LIGHTS.length }),
    ),
    needless('EnableInput|EnableOutput', 'Is never needed: the settings say what is wired.'),
  ],
};

const unknownMethod = (name: string): Native<ControlPort> =>
  variadic(`${name}(...)`, 0, '', ({ runtime }) =>
    runtime.report(
      note(
        'unknown-method',
        `what ${quote(name)} of roQuadravoxSNS5 does is not known, so it does nothing. SetOutputState switches a lamp.`,
      ),
    ),
  );

const COMMON = {
  shares: [CONTROL_METHODS, SOURCE_METHODS],
  part: PANEL,
  needs: ['buttons', 'lights'] satisfies Need[],
};

export const CONTROL_CLASSES = [
  objectClass<ControlPort>('roGpioControlPort', {
    help: 'The buttons and lights. Sends roGpioButton.',
    create: native('roGpioControlPort()', [], '', (runtime) =>
      open('roGpioControlPort', runtime, { down: 'roGpioButton' }),
    ),
    ...COMMON,
  }),
  objectClass<ControlPort>('roControlPort', {
    help: 'The buttons and lights. It sends roControlDown and roControlUp.',
    create: native('roControlPort("BrightSign")', [text], 'Any other name fails.', (runtime, name) =>
      lowerCase(name) === 'brightsign'
        ? open('roControlPort', runtime, { down: 'roControlDown', up: 'roControlUp' })
        : null,
    ),
    ...COMMON,
  }),
  objectClass<ControlPort>('roQuadravoxSNS5', {
    help: "The buttons and lights. It sends roQuadravoxButton. The real box's protocol is not known: describe it in `board.presses` and `board.lamps`. Any other method is logged, and gives true.",
    create: native('roQuadravoxSNS5()', [], '', (runtime) =>
      open('roQuadravoxSNS5', runtime, { down: 'roQuadravoxButton' }),
    ),
    ...COMMON,
    otherwise: unknownMethod,
  }),
];
