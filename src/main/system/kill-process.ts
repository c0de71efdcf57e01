export function killProcess(pid: number): void {
  try {
    // Zero would mean the whole group.
    if (pid) process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}
