/** The page that `--report` writes. It has no script, and loads nothing. @module */
import type { Span } from "../coverage/outline.ts";
import { escapeLine } from "../value/escape.ts";
import { cellsOf, printCount, printTime, summaryOf } from "./display.ts";
import type { Findings, FuzzedProperty, SourceFile } from "./findings.ts";

/** How the report finds the source of an instrumented file. */
export type ReadSource = (path: string) => { name: string; text: string } | undefined;

/** What is known of a character of source, and the class that shows it. */
const [REACHED, OUTSIDE, MISSED] = [0, 1, 2];
const CLASSES = ["", "outside", "missed"];

const STYLE = `
:root { color-scheme: light dark; --missed: #e5484d44; --outside: #f5a52444; --line: #8886 }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; width: 100% }
th, td { padding: .3rem .6rem; text-align: right; border-bottom: 1px solid var(--line); white-space: nowrap }
th:first-child, td:first-child { text-align: left; white-space: normal; overflow-wrap: anywhere }
h3, summary, figcaption { overflow-wrap: anywhere }
pre, .scroll { overflow-x: auto }
pre { font: 13px/1.45 ui-monospace, monospace; padding: .6rem; border: 1px solid var(--line); tab-size: 4 }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(19rem, 1fr)); gap: 1.5rem }
figure { margin: 0 }
svg { width: 100%; font-size: 11px; fill: currentColor }
.axes { fill: none; stroke: var(--line) }
.curve { fill: none; stroke: #3e7bdd; stroke-width: 2 }
summary { cursor: pointer; padding: .2rem 0 }
.source { counter-reset: line }
.line::before { counter-increment: line; content: counter(line); display: inline-block; width: 5ch;
  margin-right: 1ch; padding-right: 1ch; text-align: right; color: #888 }
.line:has(.missed)::before { content: "! " counter(line); width: 7ch; margin-left: -2ch; color: #e5484d }
.source { padding-left: 3ch }
.missed { background: var(--missed) }
.outside { background: var(--outside) }`;

const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

const tag = (name: string, text: string): string => `<${name}>${escapeHtml(text)}</${name}>`;

/** Branches over time, as steps. */
function chartOf({ name, history, branches }: FuzzedProperty, elapsed: number): string {
  const [left, right, top, bottom] = [44, 310, 10, 130];
  const x = (moment: number): string => (left + (right - left) * moment / elapsed).toFixed(1);
  const y = (count: number): string => (bottom - (bottom - top) * count / branches).toFixed(1);
  const steps = history.map(([moment, count]) => `H${x(moment)}V${y(count)}`).join("");
  const label = `${printCount(branches)} branches in ${printTime(elapsed)}`;
  return `<figure>${tag("figcaption", escapeLine(name))}
<svg viewBox="0 0 320 150" role="img" aria-label="${label}">
<path class="axes" d="M${left} ${top}V${bottom}H${right}"/>
<path class="curve" d="M${left} ${bottom}${steps}H${right}"/>
<g text-anchor="end"><text x="${left - 4}" y="${top + 4}">${printCount(branches)}</text>
<text x="${left - 4}" y="${bottom}">0</text><text x="${right}" y="145">${
    printTime(elapsed)
  }</text></g>
<text x="${left}" y="145">0s</text></svg></figure>`;
}

/** The state of each character. An inner branch overrides the one around it. */
function statesOf(
  lines: Array<string>,
  spans: ReadonlyArray<Span>,
  stateOf: (index: number) => number,
) {
  const starts = [0];
  for (const line of lines) starts.push(starts[starts.length - 1] + line.length + 1);
  const offset = (line: number, column: number): number =>
    Math.min((starts[line - 1] ?? Infinity) + column, starts[line] ?? starts[lines.length]);
  const ranges = spans.map(([line, column, endLine, endColumn], index) => ({
    from: offset(line, column),
    to: offset(endLine, endColumn),
    state: stateOf(index),
  })).sort((a, b) => (b.to - b.from) - (a.to - a.from));
  const states = new Uint8Array(starts[lines.length]).fill(REACHED);
  for (const { from, to, state } of ranges) states.fill(state, from, to);
  return lines.map((line, i) => states.subarray(starts[i], starts[i] + line.length));
}

/** A line of source, with each run of code that no case reached marked. */
function markLine(line: string, states: Uint8Array): string {
  let html = "";
  for (let from = 0, to = 0; from < line.length; from = to) {
    while (to < line.length && states[to] === states[from]) to++;
    const [text, name] = [line.slice(from, to), CLASSES[states[from]]];
    const isCode = name !== "" && text.trim() !== "";
    html += isCode ? `<span class="${name}">${escapeHtml(text)}</span>` : escapeHtml(text);
  }
  return `<span class="line">${html}</span>`;
}

function sourceOf(name: string, text: string, { spans, ran }: SourceFile, reached: Set<number>) {
  const lines = text.replace(/^\ufeff|\r?\n$/g, "").split(/\r\n?|[\n\u2028\u2029]/);
  const stateOf = (index: number) =>
    reached.has(index) ? REACHED : ran.has(index) ? OUTSIDE : MISSED;
  const states = statesOf(lines, spans, stateOf);
  const marked = lines.map((line, i) => markLine(line, states[i]));
  const title = `${escapeLine(name)}: ${reached.size} of ${spans.length} branches`;
  // A browser is slow to lay out many long files at once.
  const isOpen = reached.size < spans.length && lines.length <= 500;
  return `<details${isOpen ? " open" : ""}>${tag("summary", title)}
<pre class="source">${marked.join("\n")}</pre></details>`;
}

/** The whole page. */
export function reportOf(findings: Findings, read: ReadSource): string {
  const { properties, sources, elapsed } = findings;
  const [heading, ...rows] = cellsOf(findings);
  const row = (name: string) => (cells: Array<string>) =>
    `<tr>${cells.map((cell) => tag(name, cell)).join("")}</tr>`;
  const failures = properties.flatMap(({ name, failure }) =>
    failure === undefined ? [] : [tag("h3", escapeLine(name)) + tag("pre", failure)]
  );
  const files = [...sources].sort(([a], [b]) => a < b ? -1 : 1).flatMap(([path, file]) => {
    const source = read(path);
    const reached = new Set(properties.flatMap(({ reached }) => [...reached.get(path) ?? []]));
    return source ? [sourceOf(source.name, source.text, file, reached)] : [];
  });
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>whittle fuzz</title><style>${STYLE}</style></head><body>
<h1>whittle fuzz</h1>${tag("p", summaryOf(findings))}
<div class="scroll"><table>${row("th")(heading)}${rows.map(row("td")).join("\n")}</table></div>
${failures.length > 0 ? `<h2>Failures</h2>${failures.join("\n")}` : ""}
<h2>Branches over time</h2>
<div class="charts">${properties.map((property) => chartOf(property, elapsed)).join("\n")}</div>
<h2>Source</h2>
<p><span class="missed">This code never ran.</span>
<span class="outside">This code ran only outside the cases, in an ordinary test or as a file loaded.</span></p>
${files.join("\n")}
</body></html>
`;
}
