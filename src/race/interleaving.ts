/** The order in which fibers ran, drawn in a column for each. @module */
import type * as Tracer from "effect/Tracer";
import { counted } from "../report/text.ts";
import { activityOf } from "../decisions/spans.ts";
import type { Strand } from "./strand.ts";

/** How many rows are kept on each side of a switch, and at each end of the run. */
const MARGIN = 6;

/** The most rows and columns that are drawn, and the widest that a span's name may be. */
const [MAX_ROWS, MAX_COLUMNS, MAX_NAME] = [80, 8, 40];

/** Steps that one fiber took in a row, in one span. */
interface Row {
  readonly strand: Strand;
  readonly span: Tracer.AnySpan | undefined;
  /** Among all rows, also those that are not kept. */
  readonly index: number;
  steps: number;
  ending?: "SWITCH" | "waits" | "done" | "fails" | "interrupted";
}

/** Keeps the rows near a switch or an end, so that an endless program takes bounded memory. */
export class Interleaving {
  private readonly kept: Array<Row> = [];
  private readonly recent: Array<Row> = [];
  private last: Row | undefined = undefined;
  private keepUntil = MARGIN;
  private switches = 0;
  /** The row at which a fiber was last held, until another fiber runs. */
  private heldAt: Row | undefined = undefined;

  stepped(strand: Strand): void {
    this.rowOf(strand).steps++;
  }

  switched(strand: Strand): void {
    this.heldAt = this.rowOf(strand);
  }

  blocked(strand: Strand): void {
    this.rowOf(strand).ending = "waits";
  }

  ended(strand: Strand): void {
    const exit = strand.fiber.pollUnsafe()!;
    const row = this.last?.strand === strand && !this.last.ending ? this.last : this.rowOf(strand);
    if (exit._tag === "Success") row.ending = "done";
    else {
      const stopped = exit.cause.reasons.every(({ _tag }) => _tag === "Interrupt");
      row.ending = stopped ? "interrupted" : "fails";
    }
  }

  /** Empty if there was only one fiber. */
  draw(): string {
    const rows = [...this.kept, ...this.recent];
    if (rows.every(({ strand }) => strand.number === 0) && this.switches === 0) return "";
    const summary = this.switches === 0
      ? "Effect's default order, with no switch"
      : `${this.switches} ${
        this.switches === 1 ? "switch" : "switches"
      } from Effect's default order`;
    return [summary, ...tabulate(rows)].join("\n");
  }

  private rowOf(strand: Strand): Row {
    const { last, heldAt } = this;
    const { span } = strand.fiber.cache;
    this.heldAt = undefined;
    // A fiber that is held while no other can run goes straight on, which is no switch.
    if (heldAt !== undefined && heldAt.strand !== strand) this.markSwitch(heldAt);
    if (last?.strand === strand && last.span === span && last.ending === undefined) return last;
    const row: Row = this.last = { strand, span, index: (last?.index ?? -1) + 1, steps: 0 };
    if (row.index < this.keepUntil) this.kept.push(row);
    else if (this.recent.push(row) > MARGIN + 1) this.recent.shift();
    return row;
  }

  private markSwitch(row: Row): void {
    row.ending = "SWITCH";
    this.switches++;
    if (this.kept.length >= MAX_ROWS) return;
    this.kept.push(...this.recent.splice(0));
    this.keepUntil = row.index + 1 + MARGIN;
  }
}

function cellOf({ span, steps, ending }: Row): string {
  const activity = [...activityOf(span)];
  const name = activity.length > MAX_NAME ? ["…", ...activity.slice(1 - MAX_NAME)] : activity;
  const what = [steps > 0 && counted(steps, "step"), ending].filter(Boolean).join(", ");
  return [name.join(""), what].filter(Boolean).join(": ");
}

/** Fibers beyond the last column share it. Those that were switched get their own first. */
function columnsOf(rows: ReadonlyArray<Row>): Array<string> {
  const namesIn = (some: ReadonlyArray<Row>): Array<string> => [
    ...new Set(some.map(({ strand }) => strand.name)),
  ];
  const switched = rows.filter(({ ending }) => ending === "SWITCH");
  const chosen = namesIn([...switched, ...rows]).slice(0, MAX_COLUMNS);
  const byAge = rows.toSorted((a, b) => a.strand.number - b.strand.number);
  return namesIn(byAge).filter((name) => chosen.includes(name));
}

/** Fibers that share a name hand over to each other, which is not worth a row. */
const isShown = ({ strand, steps, ending }: Row): boolean =>
  strand.givenName === undefined || steps > 0 || ending === "SWITCH";

function tabulate(rows: ReadonlyArray<Row>): Array<string> {
  const columns = columnsOf(rows);
  const header = [...columns];
  const table = rows.map((row) => {
    const { name } = row.strand;
    const cells = columns.map((column) => column === name ? cellOf(row) : "");
    if (columns.includes(name)) return cells;
    header[MAX_COLUMNS] = "others";
    return [...cells, `${name}: ${cellOf(row)}`];
  });
  const widths = header.map((name, i) =>
    Math.max(name.length, ...table.map((cells) => cells[i]?.length ?? 0))
  );
  const line = (cells: ReadonlyArray<string>): string =>
    widths.map((width, i) => (cells[i] ?? "").padEnd(width)).join(" │ ").trimEnd();
  const body = rows.flatMap((row, i) => {
    const skipped = i === 0 ? 0 : row.index - rows[i - 1].index - 1;
    return [
      ...skipped > 0 ? [`… ${counted(skipped, "more row")}`] : [],
      ...isShown(row) ? [line(table[i])] : [],
    ];
  });
  return [line(header), widths.map((width) => "─".repeat(width)).join("─┼─"), ...body];
}
