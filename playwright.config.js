import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e',
  // One at a time: a player that shares its cores drops frames.
  workers: 1,
  timeout: 180_000,
  forbidOnly: true,
  reporter: 'list',
  projects: [
    { name: 'electron' },
    // The current Chromium stands in for the newest Electron's engine.
    {
      name: 'chromium',
      testMatch: [
        'seams.spec.js',
        'looks.spec.js',
        'media.spec.js',
        'touch.spec.js',
        'sound.spec.js',
        'streams.spec.js',
      ],
      // These are long, and show nothing of the engine that the others do not.
      grepInvert: /menu of 60|stalls or fails|comes late|pauses and videos/,
      use: { playFlags: ['--browser'] },
    },
  ],
});
