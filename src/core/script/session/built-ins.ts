import { FILE_FUNCTIONS } from '../functions/file-functions';
import { MATHS_FUNCTIONS } from '../functions/maths-functions';
import { RUNNING_FUNCTIONS } from '../functions/running-scripts';
import { CORE_FUNCTIONS, SYSTEM_FUNCTIONS } from '../functions/system-functions';
import { CONVERSION_FUNCTIONS, STRING_FUNCTIONS } from '../functions/text-functions';
import { byName, type Native } from '../machine/native';
import { BOX_CLASSES } from '../objects/boxes';
import { BYTE_ARRAY } from '../objects/byte-array';
import { CLIP_PLAYER_CLASSES } from '../objects/clip-players';
import { CONTAINER_CLASSES } from '../objects/container-classes';
import { CONTROL_CLASSES } from '../objects/control-ports';
import { DATAGRAM_CLASSES } from '../objects/datagrams';
import { TIME_CLASSES } from '../objects/dates';
import { EVENT_CLASSES } from '../objects/events';
import { FILE_CLASSES } from '../objects/files';
import { HTML_WIDGET } from '../objects/html-widget';
import { IMAGE_PLAYER } from '../objects/image-player';
import { KEY_CLASSES } from '../objects/keyboards';
import { REGISTRY_CLASSES } from '../objects/registry';
import { SCREEN_CLASSES } from '../objects/screen';
import { SERIAL_PORT } from '../objects/serial-port';
import { SYNC_MANAGER } from '../objects/sync-manager';
import { SYSTEM_CLASSES } from '../objects/system';
import { TEXT_FIELD } from '../objects/text-field';
import { TIMER } from '../objects/timer';
import { TOUCH_SCREEN } from '../objects/touch-screen';
import { WIDGET_CLASSES } from '../objects/widgets';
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
  'Pictures and sound': [...CLIP_PLAYER_CLASSES, IMAGE_PLAYER, HTML_WIDGET, ...SCREEN_CLASSES],
  Text: [TEXT_FIELD, ...WIDGET_CLASSES],
  'Input and output': [
    MESSAGE_PORT,
    TOUCH_SCREEN,
    ...CONTROL_CLASSES,
    ...KEY_CLASSES,
    SERIAL_PORT,
    ...DATAGRAM_CLASSES,
    SYNC_MANAGER,
  ],
  Events: EVENT_CLASSES,
  Time: [TIMER, ...TIME_CLASSES],
  Storage: [...REGISTRY_CLASSES, ...FILE_CLASSES],
  Containers: [...CONTAINER_CLASSES, BYTE_ARRAY, ...BOX_CLASSES],
  System: SYSTEM_CLASSES,
};

export const BUILT_INS: BuiltIns = {
  builtins: byName(Object.values(FUNCTION_GROUPS).flat()),
  classes: new Map(
    Object.values(CLASS_GROUPS)
      .flat()
      .flatMap((one) => [one.name, one.name.toLowerCase()].map((name) => [name, one] as const)),
  ),
};
