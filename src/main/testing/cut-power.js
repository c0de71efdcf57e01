const power = { callsLeft: Infinity, whenCut: () => undefined, openFiles: [] };

/** For `vi.mock('node:fs/promises')`: once the power is cut, no call is made or answered, so no clean-up runs. */
export function behindPowerSwitch(real) {
  const guard =
    (owner, name) =>
    (...args) => {
      if (power.callsLeft-- > 0) return owner[name](...args);
      power.whenCut();
      return new Promise(() => undefined);
    };
  const guarded = (owner, names) => Object.fromEntries(names.map((name) => [name, guard(owner, name)]));
  const open = async (...args) => {
    const file = await guard(real, 'open')(...args);
    power.openFiles.push(file);
    return { ...guarded(file, ['writeFile', 'write', 'sync', 'datasync']), close: () => file.close() };
  };
  const changes = ['mkdir', 'rename', 'rm', 'utimes', 'writeFile', 'link', 'copyFile', 'chmod'];
  return { ...real, ...guarded(real, changes), open };
}

/** Lets `work` make so many changes to the disk. Gives whether it was cut off. */
export async function cutPowerAfter(calls, work) {
  const cut = new Promise((resolve) =>
    Object.assign(power, { callsLeft: calls, whenCut: () => resolve(true) }),
  );
  const wasCut = await Promise.race([cut, work().then(() => false)]);
  power.callsLeft = Infinity;
  await Promise.all(power.openFiles.splice(0).map((file) => file.close()));
  return wasCut;
}
