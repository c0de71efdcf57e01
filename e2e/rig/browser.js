import { chromium } from '@playwright/test';
import which from 'which';

/** The machine's own Chromium, which can reach nothing but loopback. */
const ownChromium = ({ args = [], ...options } = {}) => ({
  executablePath: ['chromium', 'chromium-browser', 'google-chrome', 'microsoft-edge']
    .map((name) => which.sync(name, { nothrow: true }))
    .find(Boolean),
  args: [...args, '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE *.localhost'],
  ...options,
});

export const launchBrowser = (options) => chromium.launch(ownChromium(options));

/** With a profile in `folder`, so that its first window is the test's. */
export const launchBrowserIn = (folder, options) =>
  chromium.launchPersistentContext(folder, ownChromium(options));
