import * as z from 'zod/mini';
import { parseJson } from '../json';
import { LIMITS } from '../limits';
import { quote } from '../problem';
import type { OutsideInput } from '../show/program';
import { parseEvent } from '../show/written-input';

export type PowerWish = 'on' | 'off' | 'auto';

export type Command =
  | { command: 'screenshot' }
  | { command: 'restart' | 'check-content' }
  | { command: 'input'; input: OutsideInput }
  | { command: 'volume'; volume: number }
  | { command: 'power'; power: PowerWish };

export type CommandId = string | number;

export const replySchema = z.object({ id: z.unknown(), ok: z.boolean(), message: z.string() });
export type Outcome = Omit<z.infer<typeof replySchema>, 'id'>;

export const commandId = z.union([z.string().check(z.minLength(1), z.maxLength(200)), z.number()]);
const NAMES = 'input, screenshot, restart, volume, power and check-content';

function parseInput(event: unknown): Command | string {
  const input = parseEvent(typeof event === 'string' ? event : '');
  return typeof input === 'string' ? input : { command: 'input', input };
}

function parseFields(fields: Record<string, unknown>): Command | string {
  const { command } = fields;
  const value = fields.value ?? fields[String(command)];
  switch (command) {
    case 'screenshot':
    case 'restart':
    case 'check-content':
      return { command };
    case 'input':
      return parseInput(fields.event);
    case 'volume': {
      const volume = z.int().check(z.gte(0), z.lte(100)).safeParse(value).data;
      return volume === undefined ? 'Give "value", a whole number from 0 to 100.' : { command, volume };
    }
    case 'power': {
      const word = typeof value === 'boolean' ? (value ? 'on' : 'off') : value;
      const power = z.literal(['on', 'off', 'auto']).safeParse(word).data;
      return power ? { command, power } : 'Give "value": "on", "off" or "auto".';
    }
    default:
      return `There is no command ${quote(typeof command === 'string' ? command : '')}. There are ${NAMES}.`;
  }
}

/** `asked` is why it is refused, if it is. The id is null if none can be read. */
export function parseCommand(payload: Uint8Array): { id: CommandId | null; asked: Command | string } {
  if (payload.length > LIMITS.messageBytes)
    return { id: null, asked: `A command may have ${LIMITS.messageBytes} bytes.` };
  const fields = z
    .record(z.string(), z.unknown())
    .safeParse(parseJson(new TextDecoder().decode(payload))).data;
  const id = commandId.safeParse(fields?.id).data ?? null;
  return {
    id,
    asked: fields && id !== null ? parseFields(fields) : 'A command is JSON with "id" and "command".',
  };
}
