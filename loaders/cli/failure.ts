import { CommanderError } from "commander";
import { InputError } from "../problems.js";
import { printProblems } from "./print.js";
import { clearProgress } from "./progress.js";

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EADDRINUSE: "the port is in use",
  EBUSY: "another program is using it",
  EDQUOT: "the disk quota is used up",
  EEXIST: "it already exists",
  EISDIR: "expected a file, found a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "there is no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "expected a folder, found a file",
  EPERM: "permission denied, or another program has it open",
  EROFS: "the file system is read-only",
};

/** Says what went wrong on standard error. Only a fault of selenet's own gets a stack trace. */
export function exitCodeOf(error: unknown): number {
  clearProgress();
  // Commander has already printed its message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;

  if (error instanceof InputError) {
    printProblems(error.problems);
  } else if (error instanceof Error && "syscall" in error) {
    const { code = "", path, dest, message } = error as NodeJS.ErrnoException & { dest?: string };
    const file = dest ?? path;
    const source = file === undefined ? undefined : { file };
    printProblems([{ severity: "error", topic: "system", message: `${SYSTEM_CAUSES[code] ?? message}.`, source }]);
  } else {
    console.error("selenet failed through a fault of its own. Please report it, with what follows.\n", error);
  }
  return 1;
}

/** `selenet … | head` closes the pipe early. The work goes on, so that files are still written whole. */
export function ignoreClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE" || error.code === "EOF") return;
      process.exitCode = stream === process.stdout ? exitCodeOf(error) : 1;
    });
  }
}
