import { defineConfig } from 'vitest/config';
import { root } from './scripts/root.js';

// A zone with daylight saving, so that a date that passes through local time shows up as a wrong value.
process.env.TZ = 'America/New_York';

// These tests start hundreds of processes, none of which uses TLS, and each would read these certificates.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  resolve: { alias: [{ find: /^@\//, replacement: root }] },
  test: {
    include: ['{app,components,server,db,demo,testing,scripts}/**/*.test.{ts,tsx}'],
    globalSetup: 'scripts/vitest-setup.js',
    // A file may hold only tests of a product that is not the one running.
    passWithNoTests: true,
    pool: 'forks',
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 180_000,
  },
});
