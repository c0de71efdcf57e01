import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { causeOf } from '../../../core/problem';
import { requireInstalled } from '../../system/app-files';
import { NoDriver } from './connection';

/** The native modules. Each is loaded when first used, and throws `NoDriver` if it will not load. */
export interface Natives {
  serialport(): typeof import('serialport');
  hid(): typeof import('node-hid');
  /** A HID device's report descriptor. Only Linux gives it: node-hid has no call for it. */
  hidDescriptor(path: string): Promise<Buffer | undefined>;
}

type Load = (name: string) => unknown;

function onDemand<Module>(name: string, devices: string, load: () => Module): () => Module {
  let outcome: Module | NoDriver | undefined;
  return () => {
    try {
      outcome ??= load();
    } catch (thrown) {
      const [cause = ''] = causeOf(thrown).trim().split('\n');
      const message = `${devices} cannot be used, as the ${name} module did not load (${cause}). All else works. Install what it lacks, or install Vitrine again.`;
      outcome = new NoDriver(message);
    }
    if (outcome instanceof NoDriver) throw outcome;
    return outcome;
  };
}

export function loadNatives(load: Load = requireInstalled): Natives {
  return {
    serialport: onDemand(
      'serialport',
      'serial ports',
      () => load('serialport') as typeof import('serialport'),
    ),
    hid: onDemand('node-hid', 'game pads, relay boards and other HID devices', () => {
      const hid = load('node-hid') as typeof import('node-hid');
      // Its binary is loaded by the first call.
      hid.getHidapiVersion();
      return hid;
    }),
    hidDescriptor: (path) =>
      readFile(`/sys/class/hidraw/${basename(path)}/device/report_descriptor`).catch(() => undefined),
  };
}
