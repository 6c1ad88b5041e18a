import { afterAll, afterEach, vi } from "vitest";

// Vitest's worker gives up if synchronous tests keep it from answering the main process for a minute.
afterEach(() => new Promise<void>((done) => setTimeout(done)));

// Files share a process.
afterAll(() => void vi.unstubAllEnvs().unstubAllGlobals());
