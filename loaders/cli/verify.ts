import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { isPictureFolder } from "../measure/sources/folder.js";
import type { SourceOptions } from "../measure/sources/source.js";
import { inputError } from "../problems.js";
import type { Verdict } from "../verify/verify.js";
import { addPictureOptions, campaignFor, withProgress } from "./measuring.js";
import { counted, printLines, printProblems } from "./print.js";
import { progressReporter } from "./progress.js";
import { watching } from "./watching.js";

interface Options extends SourceOptions {
  images?: string[];
}

/** How many of each were made again, besides the tables. */
interface Counts {
  figures: number;
  pictures: number;
}

function printVerdict(folder: string, { changedInputs, problems, tables, corrections }: Verdict, counts: Counts): void {
  const errors = problems.filter(({ severity }) => severity === "error");
  printProblems(problems.filter((problem) => !errors.includes(problem)));
  printLines(changedInputs.map((change) => `input: ${change}.`));
  printProblems(errors, { stream: process.stdout });
  printLines(corrections.map(({ version, words }) => `correction in selenet ${version}: ${words}.`));
  if (errors.length) {
    const inputs = changedInputs.length ? "" : ", although the campaign's files are those that its manifest records";
    printLines([`Not verified: ${folder} differs from a fresh reduction${inputs}.`]);
    process.exitCode = 1;
  } else if (corrections.length) {
    printLines([
      `Explained: ${folder} is intact, and differs from a fresh reduction where a correction above applies.`,
      "Its numbers are superseded. Reduce the campaign again, and publish that.",
    ]);
  } else {
    const how = tables.every(({ identical }) => identical) ? "byte for byte" : "within the tolerance";
    const sentences = [
      `Verified: the ${counted(tables.length, "table")} in ${folder} agree with a fresh reduction, ${how}.`,
      counts.figures ? `So do its ${counted(counts.figures, "figure")}, drawn again.` : "",
      counts.pictures
        ? `The measurements are those of its ${counted(counts.pictures, "picture")}, measured again.`
        : "",
    ];
    printLines([sentences.filter(Boolean).join(" ")]);
  }
}

/** Without `campaign`, a report's own is taken, or else the one that the pictures give. */
async function run(campaign: string | null, dir: string, { images, ...options }: Options): Promise<void> {
  const [{ reduceFolder }, { findPublications }, { verifyPublication }] = await Promise.all([
    import("../publish/reduce-folder.js"),
    import("../verify/read-manifest.js"),
    import("../verify/verify.js"),
  ]);
  const publications = findPublications(dir);

  async function check(path: string, measured: string | null): Promise<void> {
    const onProgress = progressReporter();
    const result = reduceFolder(path, watching(onProgress));
    onProgress("comparing", 1, 1);
    for (const publication of publications) {
      const { folder, manifest } = publication;
      const verdict = await verifyPublication(result, publication);
      const counts = { figures: 0, pictures: measured ? (manifest.pictures?.length ?? 0) : 0 };
      if (measured) {
        const { verifyPictures } = await import("../verify/pictures.js");
        verdict.problems.push(...verifyPictures(result.campaign, result.folder, measured, manifest));
      }
      if (manifest.figures || existsSync(join(folder, "picture_views.parquet"))) {
        const { verifyFigures } = await import("../verify/figures.js");
        const { problems, count } = await verifyFigures(result, publication, onProgress);
        const { verifySignature } = await import("../verify/signature.js");
        verdict.problems.push(...problems, ...verifySignature(publication));
        counts.figures = count;
      }
      printVerdict(folder, verdict, counts);
    }
  }

  const given = campaign ?? publications.map(({ folder }) => join(folder, "campaign.zip")).find(existsSync);
  if (images === undefined) return check(await campaignFor(given ?? dir, options), null);
  const missing = images.find((folder) => !existsSync(folder));
  if (missing) throw inputError("verify", "there is no such folder of pictures.", { file: missing });
  const { measureAgain } = await import("../verify/pictures.js");
  const published = given === undefined || isPictureFolder(given) ? null : given;
  const measured = await measureAgain(images, published, withProgress(options));
  await check(published ?? measured, measured);
}

export function addVerify(program: Command): void {
  const command = program
    .command("verify")
    .summary("check published tables or a report against their campaign")
    .description(
      "Reduces a campaign again and compares every table with the published one, to 1 cm on the Moon, and draws a " +
        "report's figures again. Exits 0 if they agree; otherwise exits 1, naming what differs.",
    )
    .argument("<campaign>", "the campaign's folder, the campaign.zip of a report, or a folder of pictures")
    .argument("[dir]", "the output of selenet reduce, or a built report; with --images, it may stand alone")
    .option(
      "--images <folder>",
      "measure these pictures again, and compare them and their measurements too; may be repeated",
      (folder: string, earlier: string[] = []) => [...earlier, folder],
    );
  addPictureOptions(command)
    .addHelpText(
      "after",
      "\nExamples:\n  selenet verify my-campaign tables\n  selenet verify site/data/campaign.zip site" +
        "\n  selenet verify --images my-pictures site",
    )
    .action((first: string, second: string | undefined, options: Options) => {
      if (second === undefined && options.images === undefined) command.error("error: missing required argument 'dir'");
      return second === undefined ? run(null, first, options) : run(first, second, options);
    });
}
