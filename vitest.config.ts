import { defineConfig } from "vitest/config";

/** These replace Node's own modules, so each needs the product loaded afresh. */
const MOCKING = ["test/publish/replace-output.test.ts", "test/publish/windows.test.ts"];

// The limits only catch a hang; speed is measured under bench/.
const common = {
  alias: { "npm:htl": "htl" },
  setupFiles: ["test/support/setup.ts"],
  testTimeout: 300_000,
  hookTimeout: 600_000,
};

export default defineConfig({
  test: {
    globalSetup: ["test/support/cache.ts"],
    // By default one core is left idle, which is half of a small machine.
    maxWorkers: "100%",
    // Loading the product again for each file would be a fifth of the time.
    poolOptions: { forks: { isolate: false }, threads: { isolate: true } },
    projects: [
      { test: { ...common, name: "plain", pool: "forks", include: ["test/**/*.test.ts"], exclude: MOCKING } },
      { test: { ...common, name: "mocking", pool: "threads", include: MOCKING } },
    ],
  },
});
