import { ALL_LIGHTS, parseLight } from '../../card/values';
import { note, quote } from '../../problem';
import { flag, native, text, variadic, whole, type Native } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { accepted, objectClass, type SharedMethods } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { lowerCase } from '../values/bytes';
import type { EventName } from './events';
import { Resource, SOURCE_METHODS } from './resource';

const FIRST_LED_OUTPUT = 17;
const LEDS = 0b11_1111;

class ControlPort extends Resource {
  constructor(
    readonly className: string,
    runtime: ScriptRuntime,
    private readonly events: { down: EventName; up?: EventName },
  ) {
    super(runtime);
  }

  override hear(input: ScriptInput): void {
    const name =
      input.type === 'button' ? this.events.down : input.type === 'release' ? this.events.up : undefined;
    if (name && 'button' in input) this.send(name, { value: input.button });
  }
}

function setLights(runtime: ScriptRuntime, lights: number): void {
  if (lights !== runtime.lights) runtime.ports.setLights(ALL_LIGHTS.filter((light) => lights & (1 << light)));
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
    accepted('EnableInput|EnableOutput', 'Accepted, with no effect: the settings say what is wired.'),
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

const shares = [CONTROL_METHODS, SOURCE_METHODS];

export const CONTROL_CLASSES = [
  objectClass<ControlPort>('roGpioControlPort', {
    help: 'The buttons and lights. Sends roGpioButton.',
    create: native(
      'roGpioControlPort()',
      [],
      '',
      (runtime) => new ControlPort('roGpioControlPort', runtime, { down: 'roGpioButton' }),
    ),
    shares,
  }),
  objectClass<ControlPort>('roControlPort', {
    help: 'The buttons and lights. It sends roControlDown and roControlUp.',
    create: native('roControlPort("BrightSign")', [text], 'Any other name fails.', (runtime, name) =>
      lowerCase(name) === 'brightsign'
        ? new ControlPort('roControlPort', runtime, { down: 'roControlDown', up: 'roControlUp' })
        : null,
    ),
    shares,
  }),
  objectClass<ControlPort>('roQuadravoxSNS5', {
    help: "The buttons and lights. It sends roQuadravoxButton. The real box's protocol is not known: describe it in `board.presses` and `board.lamps`. Any other method is logged, and gives true.",
    create: native(
      'roQuadravoxSNS5()',
      [],
      '',
      (runtime) => new ControlPort('roQuadravoxSNS5', runtime, { down: 'roQuadravoxButton' }),
    ),
    shares,
    otherwise: unknownMethod,
  }),
];
