import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e',
  // A player that shares its cores drops frames. `npm test` allows three for the tests that are not tagged @alone.
  workers: 1,
  fullyParallel: true,
  timeout: 180_000,
  forbidOnly: true,
  reporter: 'list',
  projects: [
    { name: 'electron', testIgnore: /\/install\.spec|\/e2e\/(boot|windows)\//, grepInvert: /@browser|@slow/ },
    { name: 'slow', grep: /@slow/ },
    { name: 'fallback', grep: /@browser/ },
    { name: 'install', testMatch: /\/install\.spec/, timeout: 600_000 },
    { name: 'boot', testDir: 'e2e/boot', timeout: 3_600_000 },
    { name: 'windows', testDir: 'e2e/windows', timeout: 300_000 },
    // The current Chromium stands in for the newest Electron's engine.
    {
      name: 'chromium',
      testMatch: /(seams|looks|media|touch|sound|streams|scripts|recovery|pages)\.spec/,
      // These are long, and show nothing of the engine that the others do not.
      grepInvert:
        /menu of 60|stalls or fails|comes late|pauses and videos|each transition|freezes|stalls, for|its ffmpeg|three tries|every stored/,
      use: { playFlags: ['--browser'] },
    },
  ],
});
