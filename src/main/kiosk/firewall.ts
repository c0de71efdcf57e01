import which from 'which';
import { OWN_PORTS, SYNC_PORT } from '../settings/screen-settings';
import { attempt, type InstallStep } from './steps';

// A group may be set on the operator screen at any time, so its ports are always opened. Nothing listens on them until then.

const portsWith = (mark: string): string => `${SYNC_PORT}${mark}${SYNC_PORT + OWN_PORTS}`;

const isInstalled = (program: string): boolean => which.sync(program, { nothrow: true }) !== null;

export function linuxFirewallSteps(isToOpen: boolean, has = isInstalled): InstallStep[] {
  const ufw = attempt('ufw', ...(isToOpen ? [] : ['delete']), 'allow', `${portsWith(':')}/udp`);
  const change = `--${isToOpen ? 'add' : 'remove'}-port=${portsWith('-')}/udp`;
  const firewalld = [attempt('firewall-cmd', '--permanent', change), attempt('firewall-cmd', change)];
  return [...(has('ufw') ? [ufw] : []), ...(has('firewall-cmd') ? firewalld : [])];
}

export function windowsFirewallSteps(isToOpen: boolean): InstallStep[] {
  const rule = (verb: string, ...more: string[]): InstallStep =>
    attempt('netsh', 'advfirewall', 'firewall', verb, 'rule', 'name=Vitrine', ...more);
  const allow = rule('add', 'dir=in', 'action=allow', 'protocol=UDP', `localport=${portsWith('-')}`);
  return [rule('delete'), ...(isToOpen ? [allow] : [])];
}
