/** Shows the progress of a run: a live table on a terminal, and elsewhere a line now and then. @module */
import { counted } from "../report/text.ts";
import { escapeLine } from "../value/escape.ts";
import type { Findings, FuzzedProperty } from "./findings.ts";

/** The part of `process.stdout` that is used. */
export interface Output {
  readonly isTTY?: boolean | undefined;
  readonly columns?: number | undefined;
  readonly rows?: number | undefined;
  write(text: string): unknown;
}

/** The milliseconds before the first plain line, and at most between two. */
const [FIRST_LINE, MAX_GAP] = [2000, 60_000];

/** A count with its thousands set apart. */
export const printCount = (count: number): string => Math.round(count).toLocaleString("en");

/** A time as "42s", "3m 05s" or "2h 10m". */
export function printTime(millis: number): string {
  const seconds = Math.floor(millis / 1000);
  const two = (count: number): string => String(count % 60).padStart(2, "0");
  if (seconds < 60) return `${seconds}s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes}m ${two(seconds)}s`
    : `${Math.floor(minutes / 60)}h ${two(minutes)}m`;
}

const stateOf = ({ failure, isShrinking, workers }: FuzzedProperty): string =>
  failure !== undefined ? "FAILED" : isShrinking ? "shrinking" : workers > 0 ? "running" : "ok";

/** The heading and a row for each property. */
export const cellsOf = ({ properties, elapsed }: Findings): Array<Array<string>> => [
  ["Property", "Cases", "Cases/s", "Branches", "Last new", "State"],
  ...properties.map((property) => [
    escapeLine(property.name),
    ...[property.cases, property.rate, property.branches].map(printCount),
    property.lastNew === undefined ? "-" : `${printTime(elapsed - property.lastNew)} ago`,
    stateOf(property),
  ]),
];

/** One line on the whole run. */
export function summaryOf({ properties, elapsed }: Findings): string {
  const sum = (count: (property: FuzzedProperty) => number): number =>
    properties.reduce((total, property) => total + count(property), 0);
  const cases = sum(({ cases }) => cases);
  const branches = sum(({ branches }) => branches);
  const lastNew = Math.max(...properties.map(({ lastNew = 0 }) => lastNew), 0);
  return `${printTime(elapsed)}: ` + [
    `${properties.length} ${properties.length === 1 ? "property" : "properties"}`,
    `${printCount(cases)} cases (${printCount(1000 * cases / elapsed)}/s)`,
    `${printCount(branches)} ${branches === 1 ? "branch" : "branches"}`,
    ...branches > 0 ? [`the last new one ${printTime(elapsed - lastNew)} ago`] : [],
    counted(sum(({ failure }) => failure === undefined ? 0 : 1), "failure"),
  ].join(", ");
}

/** The table as lines of at most `columns` characters. A name that is too long loses its start. */
function tableOf(findings: Findings, columns: number): Array<string> {
  const rows = cellsOf(findings);
  const widths = rows[0].map((_, i) =>
    rows.reduce((most, row) => Math.max(most, row[i].length), 0)
  );
  const room = Math.max(8, columns - widths.slice(1).reduce((sum, width) => sum + width + 2, 0));
  const width = Math.min(widths[0], room);
  return rows.map(([name, ...cells]) =>
    [
      name.length > width
        ? `…${name.slice(1 - width).replace(/^[\udc00-\udfff]/, "")}`
        : name.padEnd(width),
      ...cells.map((cell, i) => cell.padStart(widths[i + 1])),
    ].join("  ")
  );
}

/** All that the command writes while it runs. */
export class Display {
  /** How many lines of the live table are on the screen. */
  private height = 0;
  private nextLine = FIRST_LINE;

  constructor(private readonly output: Output, private readonly isLive: boolean) {}

  /** Writes a text that stays. */
  say(text: string): void {
    this.output.write(`${this.erase()}${text}\n\n`);
  }

  /** To be called a few times a second. */
  update(findings: Findings): void {
    const { output } = this;
    if (!this.isLive) {
      if (findings.elapsed < this.nextLine) return;
      this.nextLine = findings.elapsed + Math.min(findings.elapsed, MAX_GAP);
      return void output.write(`${summaryOf(findings)}\n`);
    }
    const [columns, rows] = [output.columns || 80, Math.max(4, (output.rows || 24) - 2)];
    const table = tableOf(findings, columns - 1);
    const hidden = table.length - rows + 2;
    const shown = hidden > 1 ? [...table.slice(0, -hidden), `and ${hidden} more`] : table;
    const lines = [...shown, summaryOf(findings)].map((line) => line.slice(0, columns - 1));
    // Wrapping is off meanwhile, since wide characters could make a line take two.
    output.write(`${this.erase()}\x1b[?7l${lines.join("\n")}\x1b[?7h\n`);
    this.height = lines.length;
  }

  /** Writes the whole table, to stay. */
  finish(findings: Findings): void {
    const table = tableOf(findings, this.isLive ? (this.output.columns || 80) - 1 : Infinity);
    const lines = findings.properties.length > 0 ? [...table, "", summaryOf(findings), ""] : [];
    this.output.write(this.erase() + lines.join("\n"));
  }

  private erase(): string {
    const { height } = this;
    this.height = 0;
    return height === 0 ? "" : `\x1b[${height}A\x1b[J`;
  }
}
