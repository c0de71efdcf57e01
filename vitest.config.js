import { defineConfig } from 'vitest/config';

// Some tests run ffmpeg. The limits only end a test that hangs. No test may reach this machine's sound server.
export default defineConfig({
  test: {
    include: ['src/**/*.test.ts'],
    // Many of them spend their time waiting for a device.
    maxWorkers: 3,
    reporters: ['dot'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: { PULSE_SERVER: 'unix:/nonexistent', NODE_EXTRA_CA_CERTS: '' },
  },
});
