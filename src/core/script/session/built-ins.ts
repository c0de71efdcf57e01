import { FILE_FUNCTIONS } from '../functions/file-functions';
import { MATHS_FUNCTIONS } from '../functions/maths-functions';
import { RUNNING_FUNCTIONS } from '../functions/running-scripts';
import { CORE_FUNCTIONS, SYSTEM_FUNCTIONS } from '../functions/system-functions';
import { CONVERSION_FUNCTIONS, STRING_FUNCTIONS } from '../functions/text-functions';
import { byName, type Native } from '../machine/native';
import { ADMINISTRATION_CLASSES } from '../objects/administration';
import { POOL_CLASSES } from '../objects/asset-pool';
import { BOX_CLASSES } from '../objects/boxes';
import { BYTE_ARRAY } from '../objects/byte-array';
import { CLIP_PLAYER_CLASSES } from '../objects/clip-players';
import { CONTAINER_CLASSES } from '../objects/container-classes';
import { CONTROL_CLASSES } from '../objects/control-ports';
import { DATAGRAM_CLASSES } from '../objects/datagrams';
import { TIME_CLASSES } from '../objects/dates';
import { EVENT_CLASSES } from '../objects/events';
import { FILE_CLASSES } from '../objects/files';
import { HTML_CLASSES } from '../objects/html-widget';
import { HTTP_CLASSES } from '../objects/http-server';
import { IMAGE_CLASSES } from '../objects/image-player';
import { KEY_CLASSES } from '../objects/keyboards';
import { REGEX } from '../objects/regex';
import { REGISTRY_CLASSES } from '../objects/registry';
import { SCREEN_CLASSES } from '../objects/screen';
import { SERIAL_PORT } from '../objects/serial-port';
import { STORAGE_CLASSES } from '../objects/storage';
import { SYNC_CLASSES } from '../objects/sync-manager';
import { SYSTEM_CLASSES } from '../objects/system';
import { TCP_CLASSES } from '../objects/tcp';
import { TEXT_FIELD } from '../objects/text-field';
import { TIMER } from '../objects/timer';
import { TOUCH_SCREEN } from '../objects/touch-screen';
import { TRANSFER_CLASSES } from '../objects/url-transfer';
import { WIDGET_CLASSES } from '../objects/widgets';
import { XML_CLASSES } from '../objects/xml';
import { MESSAGE_PORT } from '../runtime/message-port';
import type { ObjectClass } from '../runtime/object-class';
import type { BuiltIns, ScriptRuntime } from '../runtime/runtime';

// Each under its heading in docs/objects.md, which is made from these.

export const FUNCTION_GROUPS: Record<string, Native<ScriptRuntime>[]> = {
  Core: CORE_FUNCTIONS,
  'Time and system': SYSTEM_FUNCTIONS,
  Strings: STRING_FUNCTIONS,
  Conversion: CONVERSION_FUNCTIONS,
  Maths: MATHS_FUNCTIONS,
  Files: FILE_FUNCTIONS,
  'Other scripts': RUNNING_FUNCTIONS,
};

export const CLASS_GROUPS: Record<string, ObjectClass[]> = {
  'Pictures and sound': [...CLIP_PLAYER_CLASSES, ...IMAGE_CLASSES, ...HTML_CLASSES, ...SCREEN_CLASSES],
  Text: [TEXT_FIELD, ...WIDGET_CLASSES],
  'Input and output': [MESSAGE_PORT, TOUCH_SCREEN, ...CONTROL_CLASSES, ...KEY_CLASSES, SERIAL_PORT],
  Network: [...TRANSFER_CLASSES, ...HTTP_CLASSES, ...TCP_CLASSES, ...DATAGRAM_CLASSES, ...SYNC_CLASSES],
  Events: EVENT_CLASSES,
  Time: [TIMER, ...TIME_CLASSES],
  Storage: [...REGISTRY_CLASSES, ...FILE_CLASSES, ...STORAGE_CLASSES],
  'XML and patterns': [...XML_CLASSES, REGEX],
  BrightAuthor: POOL_CLASSES,
  Containers: [...CONTAINER_CLASSES, BYTE_ARRAY, ...BOX_CLASSES],
  System: [...SYSTEM_CLASSES, ...ADMINISTRATION_CLASSES],
};

export const BUILT_INS: BuiltIns = {
  builtins: byName(Object.values(FUNCTION_GROUPS).flat()),
  classes: new Map(
    Object.values(CLASS_GROUPS)
      .flat()
      .flatMap((one) => [one.name, one.name.toLowerCase()].map((name) => [name, one] as const)),
  ),
};

/** The parts that classes have in the player, by name. */
export const PARTS = new Map(
  [...BUILT_INS.classes.values()].flatMap(({ part }) => (part ? [[part.name, part] as const] : [])),
);
