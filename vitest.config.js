import { defineConfig } from 'vitest/config';

/** Core is pure, so its test files can share one loading of it, which takes longer than most of them run. */
const CORE = 'src/core/**/*.test.ts';

// Some tests run ffmpeg. The limits only end a test that hangs. No test may reach this machine's sound server.
export default defineConfig({
  test: {
    // Many of them spend their time waiting for a device.
    maxWorkers: 3,
    reporters: ['dot'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: { PULSE_SERVER: 'unix:/nonexistent', NODE_EXTRA_CA_CERTS: '' },
    unstubEnvs: true,
    projects: [
      { extends: true, test: { name: 'core', include: [CORE], isolate: false } },
      { extends: true, test: { name: 'others', include: ['src/**/*.test.ts'], exclude: [CORE] } },
    ],
  },
});
