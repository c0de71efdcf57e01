import { chromium } from '@playwright/test';
import which from 'which';

/** The machine's own Chromium, which can reach nothing but loopback. */
export const launchBrowser = ({ args = [], ...options } = {}) =>
  chromium.launch({
    executablePath: ['chromium', 'chromium-browser', 'google-chrome', 'microsoft-edge']
      .map((name) => which.sync(name, { nothrow: true }))
      .find(Boolean),
    args: [...args, '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    ...options,
  });
