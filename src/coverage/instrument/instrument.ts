/** Adds probes to the text of one file. @module */
import MagicString from "magic-string";
import { GUIDE } from "../../property/search/guide.ts";
import { CLOSE, OPEN, type Outline, type Span } from "../outline.ts";
import { type Insertion, Insertions } from "./insertions.ts";
import { linkedMap, originalPositions, shiftedComment, type SourceMap } from "./source_map.ts";
import { declaredNames, type Language, parse } from "./syntax.ts";

/** The first line of what is added at the end of a file. */
const FOOTER = "\n// Added by @whittle/check to record coverage.\n";

/** Whether the text has probes in it already. */
export const isInstrumented = (source: string): boolean => source.includes(FOOTER);

/** Data as JavaScript. JSON has no bigint and no infinity. */
function print(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "number") return String(value).replace("Infinity", "1/0");
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(print)}]`;
  const entries = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${entries.map(([key, field]) => `${JSON.stringify(key)}:${print(field)}`)}}`;
}

/**
 * The declarations that the probes use. They are hoisted, so they can stand at the end, where they
 * move no line and no directive. A thread that has no record gets probes that do nothing.
 */
function footer(name: string, outline: Outline, declared: Set<string>): string {
  const global = declared.has("globalThis")
    ? `(()=>{}).constructor("return this")()`
    : "globalThis";
  return `${FOOTER};var ${name};function ${name}_(){if(${name})return ${name};var g=${global};` +
    `return ${name}=g[g.Symbol.for("${GUIDE}")]?.load(${print(outline)})` +
    `??new g.Proxy({},{get:()=>(site,value)=>value})}\n`;
}

/** An instrumented file, and what was inserted into its lines. */
export interface Instrumented {
  readonly text: MagicString;
  readonly insertions: ReadonlyArray<Insertion>;
}

/**
 * Instruments `source`, or throws if it cannot be parsed. `map` leads from `source` to the text of
 * the file at `path`, if they differ.
 */
export function instrument(
  source: string,
  path: string,
  language: Language,
  map?: SourceMap,
): Instrumented {
  const parsed = parse(source, language);
  const declared = declaredNames(parsed.program);
  let name = "$w";
  while (source.includes(name)) name += "$";
  const found = new Insertions(parsed, declared, name);
  const insertions = found.list.filter(({ text }) => text !== "")
    .map(({ position, text }) => ({ position, text: OPEN + text + CLOSE }));
  const text = new MagicString(source);
  if (insertions.length === 0 && found.scopes.get(-1)!.literals.size === 0) {
    return { text, insertions };
  }
  for (const insertion of insertions) text.appendLeft(insertion.position, insertion.text);

  const original = map ? originalPositions(map) : (position: readonly [number, number]) => position;
  const branches = found.branches.map(({ start, end }): Span => [
    ...original([start.line, start.column]),
    ...original([end.line, end.column]),
  ]);
  const words = Object.fromEntries(
    Array.from(found.scopes, ([branch, { literals, names }]) => [
      branch,
      { literals: [...literals], names: [...names] },
    ]),
  );
  const { sites, patterns } = found;
  text.append(footer(name, { path, branches, sites, patterns, words }, declared));
  return { text, insertions };
}

/** Runs `attempt`. If the file cannot be parsed, says so once and gives `undefined`. */
export function orLeaveAlone<A>(path: string, noted: Set<string>, attempt: () => A): A | undefined {
  try {
    return attempt();
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    if (!noted.has(path)) console.warn(`whittle: ${path} is not instrumented: ${reason}`);
    noted.add(path);
    return undefined;
  }
}

/** The text for a runtime to load in place of `source`, with any source map kept true. */
export function instrumentForRuntime(source: string, path: string, language: Language): string {
  // Some runtimes pass a CommonJS file through two hooks.
  if (isInstrumented(source)) return source;
  const linked = linkedMap(source, path);
  const map = linked?.isInline && linked.map.sources.length === 1 ? linked.map : undefined;
  const { text, insertions } = instrument(source, path, language, map);
  if (!text.hasChanged()) return source;
  return text + (linked ? shiftedComment(linked.map, source, insertions) : "");
}
