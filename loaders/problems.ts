/** Where in the user's files something stands. `file` is relative to the campaign folder where it lies inside it. */
export interface Source {
  file: string;
  line?: number;
}

/** A crater, with the `words` by which a message names it. */
export interface NamedCrater {
  id: string;
  name: string | null;
  words: string;
}

/** Something the user should know. An `error` stops the reduction; a `warning` may affect the numbers; a `notice` states an assumption. */
export interface Problem {
  severity: "error" | "warning" | "notice";
  /** A stable name for the kind of problem, such as `earth-orientation`. */
  topic: string;
  message: string;
  source?: Source;
  /** Of a problem with single craters: all of them, even those that the message only counts. */
  craters?: readonly NamedCrater[];
  /** Whether it makes the number of craters wrong. */
  miscounts?: boolean;
  /** The ids of the exposures that the message names, besides the one at `source`. */
  exposures?: readonly string[];
}

/** `file:line: message`, the form that editors can jump to. */
export function describeProblem({ source, message }: Problem): string {
  if (!source) return message;
  return `${source.file}${source.line === undefined ? "" : `:${source.line}`}: ${message}`;
}

/** Bad input. The command line prints its problems without a stack trace and exits 1. */
export class InputError extends Error {
  override readonly name = "InputError";
  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(describeProblem).join("\n"));
  }
}

export function inputError(topic: string, message: string, source?: Source): InputError {
  return new InputError([{ severity: "error", topic, message, source }]);
}

/** The errors, and after them the warnings, since one of those often names the cause. */
export function failureOf(problems: readonly Problem[]): InputError {
  return new InputError(
    withoutRepeats(["error", "warning"].flatMap((kind) => problems.filter(({ severity }) => severity === kind))),
  );
}

/** Up to so many errors that look alike may well be separate slips, each worth its own line. */
const MOST_ALIKE = 4;
const MOST_LINES_NAMED = 8;
const MOST_PER_FILE = 200;

function causeOf({ severity, topic, message, source }: Problem): string | null {
  if (severity !== "error" || source?.line === undefined || topic === "setting" || topic === "column") return null;
  const form = message
    .replace(/; did you mean .*/, "")
    .replace(/"[^"]*"/g, "")
    .replace(/[+-]?\d[\d.:]*/g, "");
  return [source.file, topic, form].join("\n");
}

/** The problems, with the errors that one cause gives row after row made into one with a count. */
export function withoutRepeats(problems: readonly Problem[]): Problem[] {
  const causes = problems.map(causeOf);
  const lines = new Map<string | null, (number | undefined)[]>(causes.map((cause) => [cause, []]));
  problems.forEach(({ source }, at) => lines.get(causes[at])?.push(source?.line));
  const [told, perFile] = [new Set<string>(), new Map<string | undefined, number>()];
  return problems.flatMap((problem, at): Problem[] => {
    const [cause, file] = [causes[at], problem.source?.file];
    if (cause === null) return [problem];
    if (told.has(cause)) return [];
    const all = lines.get(cause) ?? [];
    if (all.length > MOST_ALIKE) told.add(cause);
    const count = (perFile.get(file) ?? 0) + 1;
    perFile.set(file, count);
    if (count > MOST_PER_FILE + 1) return [];
    if (count > MOST_PER_FILE)
      return [{ ...problem, topic: "limit", message: `more than ${MOST_PER_FILE} errors; the rest are not listed` }];
    if (all.length <= MOST_ALIKE) return [problem];
    const named = all.slice(1, MOST_LINES_NAMED + 1).join(", ") + (all.length > MOST_LINES_NAMED + 1 ? ", …" : "");
    return [
      {
        ...problem,
        message: `${problem.message} (${all.length} rows are like this; the others are on lines ${named})`,
      },
    ];
  });
}
