import type { Command } from "commander";
import { printLines } from "./print.js";

export function addInit(program: Command): void {
  program
    .command("init")
    .summary("write a small example campaign to start from")
    .description(
      "Writes a small, commented, simulated campaign that reduces as it stands. No file is ever overwritten.",
    )
    .argument("<dir>", "the folder to write it in, which is made if need be")
    .action(async (folder: string) => {
      const { writeTemplate } = await import("../campaign/init.js");
      const names = writeTemplate(folder);
      const typed = /^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`;
      printLines([
        `Wrote a simulated campaign to ${folder}: ${names.join(", ")}.`,
        "Replace its rows with yours, or try it as it is:",
        `  selenet check ${typed}`,
        `  selenet preview ${typed}`,
      ]);
    });
}
