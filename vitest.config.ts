import { defineConfig } from "vitest/config";

// The limits only catch a hang; speed is measured under bench/.
export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/cache.ts"],
    setupFiles: ["test/support/setup.ts"],
    // By default one core is left idle, which is half of a small machine.
    maxWorkers: "100%",
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
