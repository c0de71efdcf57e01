import { defineConfig } from 'vitest/config';

// Some tests run ffmpeg. The limits only end a test that hangs.
export default defineConfig({
  test: { include: ['src/**/*.test.ts'], reporters: ['dot'], testTimeout: 120_000, hookTimeout: 120_000 },
});
