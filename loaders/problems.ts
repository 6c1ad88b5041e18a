/** Where in the user's files something stands. `file` is relative to the campaign folder where it lies inside it. */
export interface Source {
  file: string;
  line?: number;
}

/** Something the user should know. An `error` stops the reduction; a `warning` may affect the numbers; a `notice` states an assumption. */
export interface Problem {
  severity: "error" | "warning" | "notice";
  /** A stable name for the kind of problem, such as `earth-orientation`. */
  topic: string;
  message: string;
  source?: Source;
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
  return new InputError(["error", "warning"].flatMap((kind) => problems.filter(({ severity }) => severity === kind)));
}
