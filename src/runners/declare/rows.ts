/** The rows of `test.each`, and the names of their tests. @module */
import { refuse } from "../../usage.ts";
import { escapeLine } from "../../value/escape.ts";
import { print } from "../../value/print.ts";

/** One row: what the body gets first, and how the row fills in a name. */
export interface Row {
  readonly cells: ReadonlyArray<unknown>;
  readonly fillIn: (name: string) => string;
}

/** The placeholders of Jest and Vitest. */
const PLACEHOLDER = /%[sdifjoOp#$%]|\$(\w+(?:\.\w+)*)/g;

const shown = (value: unknown): string =>
  escapeLine(typeof value === "string" ? value : print(value).replace(/\n */g, " "));

/** Reads a table. An empty one is refused, since it would pass with no test. */
export function rowsOf(table: unknown): Array<Row> {
  if (!Array.isArray(table) || table.length === 0 || "raw" in table) {
    refuse("test.each", "rows", "an array that is not empty", table);
  }
  return Array.from(table, (row, index) => {
    const cells = Array.isArray(row) ? row : [row];
    return { cells, fillIn: (name) => fillIn(name, cells, index) };
  });
}

function fillIn(name: string, cells: ReadonlyArray<unknown>, index: number): string {
  const fixed: Record<string, string> = { "%#": `${index}`, "%$": `${index + 1}`, "%%": "%" };
  const unused = [...cells];
  return name.replace(PLACEHOLDER, (placeholder, path: string | undefined) => {
    if (placeholder in fixed) return fixed[placeholder];
    if (path === undefined) return unused.length > 0 ? shown(unused.shift()) : placeholder;
    const keys = path.split(".");
    if (typeof cells[0] !== "object" || !(keys[0] in Object(cells[0]))) return placeholder;
    return shown(keys.reduce((value, key) => Object(value)[key], cells[0] as unknown));
  });
}
