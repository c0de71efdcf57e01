import { describeBytes, SCRIPT_LIMITS } from '../../limits';
import { warning, type Report } from '../../problem';
import type { RegistryService } from '../../script/runtime/link';
import type { ScriptMemory } from '../../script/runtime/script-host';
import type { Registry } from '../../show/registry';

const ENTRY_BYTES = 32;

/** The registry, for a script or the shell. It is saved whole at each change, so its size has a limit here. */
export function registryService(
  registry: Registry,
  report: Report,
  added?: (section: string, key: string) => void,
): RegistryService {
  const weigh = (): number =>
    registry
      .list()
      .reduce(
        (sum, [section, keys]) =>
          keys.reduce(
            (more, [key, value]) => more + ENTRY_BYTES + key.length + value.length,
            sum + section.length,
          ),
        0,
      );
  /** No less than the true size, which takes long to find. */
  let mostBytes = Infinity;
  return {
    read: (section, key) => registry.read(section, key) ?? null,
    write(section, key, value) {
      const old = registry.read(section, key);
      const growth = value.length - (old?.length ?? -(ENTRY_BYTES + section.length + key.length));
      if (growth > 0 && mostBytes + growth > SCRIPT_LIMITS.registryBytes) mostBytes = weigh();
      if (growth > 0 && mostBytes + growth > SCRIPT_LIMITS.registryBytes) {
        report(
          warning(
            'registry-full',
            `the registry has reached ${describeBytes(SCRIPT_LIMITS.registryBytes)}, so no more is written to it. Clear what is not needed.`,
          ),
        );
        return false;
      }
      mostBytes += growth;
      registry.write(section, key, value);
      if (old === undefined) added?.(section, key);
      return true;
    },
    erase: (section, key) => registry.erase(section, key) > 0,
    names: (section) =>
      (section === undefined ? registry.list() : (registry.list(section)[0]?.[1] ?? [])).map(
        ([name]) => name,
      ),
  };
}

/** Under this name are kept the keys that scripts have added. The others are counters, or the operator's. */
const WRITTEN = 'the registry';

export const noteWritten = (memory: ScriptMemory, section: string, key: string): void =>
  memory.write(WRITTEN, JSON.stringify([section, key]), '');

export async function eraseWritten(memory: ScriptMemory, registry: Registry): Promise<void> {
  for (const name of Object.keys(await memory.read(WRITTEN))) {
    registry.erase(...(JSON.parse(name) as [string, string]));
    memory.write(WRITTEN, name, undefined);
  }
}
