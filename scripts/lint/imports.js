// Two ESLint rules: imports follow the order of the folders, and never come round in a circle. Types count too.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import ts from "typescript";

/** The source file that a relative import names, or null for a package or a generated file. */
function resolved(from, specifier) {
  if (!specifier.startsWith(".")) return null;
  const path = resolve(dirname(from), specifier);
  return [path.replace(/\.js$/, ".ts"), path].find(existsSync) ?? null;
}

/** Calls `visit` with each import's node and the file that it names. */
function eachImport({ filename }, visit) {
  const check = ({ source }) => {
    const target = typeof source?.value === "string" && resolved(filename, source.value);
    if (target) visit(source, target);
  };
  return {
    "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check,
    TSImportType: (node) => check({ source: node.source ?? node.argument.literal }),
  };
}

const nameOf = (root, path) => relative(root, path).split(sep).join("/");

/**
 * Options: `root`; `order`, the starts of paths, where each may import from itself and from those before it; and
 * `also`, which lists for the start of a path what it may import besides. The longest start that fits counts.
 */
const order = {
  meta: { type: "problem", schema: [{ type: "object" }] },
  create(context) {
    const [{ root, order, also }] = context.options;
    const startOf = (name, starts) =>
      starts.filter((each) => name.startsWith(each)).sort((a, b) => b.length - a.length)[0];
    const name = nameOf(root, context.filename);
    const own = startOf(name, [...order, ...Object.keys(also)]);
    if (!own)
      return { Program: (node) => context.report({ node, message: "Give this file a place in eslint.config.js." }) };
    const allowed = [own, ...order.slice(0, order.indexOf(own) + 1), ...(also[own] ?? [])];
    return eachImport(context, (node, path) => {
      const target = nameOf(root, path);
      if (startOf(target, allowed)) return;
      context.report({ node, message: `${own} may not import ${target}: data flows one way (docs/architecture.md).` });
    });
  },
};

const known = new Map();

function importsOf(path) {
  const { mtimeMs } = statSync(path);
  if (known.get(path)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = ts.preProcessFile(readFileSync(path, "utf8"));
    known.set(path, { mtimeMs, targets: importedFiles.flatMap(({ fileName }) => resolved(path, fileName) ?? []) });
  }
  return known.get(path).targets;
}

/** A chain of imports from one file to another, or null. */
function chain(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return null;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = chain(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return null;
}

const noCycle = {
  meta: { type: "problem", schema: [] },
  create(context) {
    const seen = new Set();
    return eachImport(context, (node, target) => {
      const files = chain(target, context.filename, seen)?.map((path) => nameOf(context.cwd, path));
      if (files) context.report({ node, message: `This import comes back here: ${files.join(" → ")}.` });
    });
  },
};

export default { rules: { order, "no-cycle": noCycle } };
