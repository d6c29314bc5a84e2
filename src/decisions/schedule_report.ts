/** The "Schedule" section of a report: a table with a column for each fiber or chain. @module */
import { counted } from "../report/text.ts";

/** How many rows are kept on each side of a switch and of its end, or at each end of a run with none. */
const MARGIN = 4;

/** The most rows and columns in the table, and the most switches that are listed below it. */
const [MAX_ROWS, MAX_COLUMNS, MAX_LISTED] = [80, 8, 12];

/** The widest line. It leaves room for the indentation of a report that is 100 columns wide. */
const MAX_WIDTH = 96;

/** The widths to which an activity is cut, in the order in which they are tried. */
const ACTIVITY_WIDTHS = [40, 28, 20, 12];

/** What has a column: a fiber, or a chain of promises. Actors of one name share a column. */
export interface Actor {
  readonly name: string;
  /** Its place in the order of starting. */
  readonly number: number;
}

/** Something that one actor did. The latest row may still change. */
export interface Row {
  readonly actor: Actor;
  /** Its place among all rows, also those that are not kept. */
  readonly index: number;
  /** The span or the call. */
  activity: string;
  steps: number;
  ending?: string | undefined;
  isHidden?: boolean;
}

/** Keeps only the rows near a switch, so that an endless program takes bounded memory. */
export class ScheduleReport {
  last: Row | undefined = undefined;
  switches = 0;
  private readonly kept: Array<Row> = [];
  private readonly recent: Array<Row> = [];
  private readonly listed: Array<string> = [];
  private keepUntil = 2 * MARGIN;
  /** The actors whose next row ends a switch. */
  private readonly heldActors = new Set<Actor>();

  /** `defaultOrder` names the order that has no switch. */
  constructor(private readonly defaultOrder: string) {}

  add(actor: Actor, activity: string, ending?: string): Row {
    const index = (this.last?.index ?? -1) + 1;
    const row = this.last = { actor, index, activity, steps: 0, ending };
    if (index < this.keepUntil) this.kept.push(row);
    else if (this.recent.push(row) > MARGIN + 1) this.recent.shift();
    if (this.heldActors.delete(actor)) this.keepAround(row);
    return row;
  }

  /** Marks the row at which its actor was held. `where` completes "was held". */
  markSwitch(row: Row, where: string, location: string): void {
    row.ending = "SWITCH";
    if (++this.switches <= MAX_LISTED) {
      const text = cutEnd(`Switch ${this.switches}: ${row.actor.name} was held ${where}`);
      const gap = text.length + location.length + 3 > MAX_WIDTH ? "\n  " : " ";
      this.listed.push(location ? `${text}${gap}(${cutStart(location, MAX_WIDTH - 4)})` : text);
    }
    if (this.switches === 1) {
      this.kept.splice(0, this.kept.findLastIndex(({ index }) => index < row.index - MARGIN) + 1);
    }
    this.heldActors.add(row.actor);
    this.keepAround(row);
  }

  private keepAround(row: Row): void {
    if (this.kept.length >= MAX_ROWS) return;
    this.kept.push(...this.recent.splice(0));
    this.keepUntil = row.index + 1 + MARGIN;
  }

  /** Empty if there was only one actor and no switch. */
  draw(): string {
    const { switches, defaultOrder } = this;
    const rows = switches > 0 ? this.kept : [...this.kept, ...this.recent];
    const total = (this.last?.index ?? 0) + 1;
    if (switches === 0 && rows.every(({ actor }) => actor === rows[0].actor)) return "";
    const summary = switches === 0
      ? `${defaultOrder[0].toUpperCase()}${defaultOrder.slice(1)}, with no switch`
      : `${switches} ${switches === 1 ? "switch" : "switches"} from ${defaultOrder}`;
    const more = switches > MAX_LISTED ? [`and ${switches - MAX_LISTED} more`] : [];
    return [
      summary,
      ...fittingTable(rows),
      ...folded(total - rows.at(-1)!.index - 1),
      ...this.listed,
      ...more,
    ].join("\n");
  }
}

const folded = (rows: number): Array<string> => rows > 0 ? [`… ${counted(rows, "more row")}`] : [];

const cutStart = (text: string, width: number): string =>
  text.length > width ? `…${text.slice(1 - width).replace(/^[\udc00-\udfff]/, "")}` : text;

const cutEnd = (text: string, width = MAX_WIDTH): string =>
  text.length > width ? `${text.slice(0, width - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;

function cellOf({ activity, steps, ending }: Row, width: number): string {
  // A call is best known by its start, and a path of spans by its end.
  const spans = activity.length > width ? activity.split(" > ").at(-1)! : activity;
  const name = activity.endsWith(")") ? cutEnd(activity, width) : cutStart(spans, width);
  const what = [steps > 0 && counted(steps, "step"), ending].filter(Boolean).join(", ");
  return [name, what].filter(Boolean).join(": ");
}

/** The table with the most columns, and then the longest names, that fits the width. */
function fittingTable(rows: ReadonlyArray<Row>): Array<string> {
  for (let columns = MAX_COLUMNS;; columns--) {
    for (const width of ACTIVITY_WIDTHS.slice(0, columns > 2 ? -1 : undefined)) {
      const table = tabulate(rows, columnsOf(rows, columns), width);
      if (columns === 1 || table[1].length <= MAX_WIDTH) return table;
    }
  }
}

/** The actors that get a column of their own. Those that were held are served first. */
function columnsOf(rows: ReadonlyArray<Row>, count: number): Array<string> {
  const namesIn = (some: ReadonlyArray<Row>) => [...new Set(some.map(({ actor }) => actor.name))];
  const shown = rows.filter(({ isHidden }) => !isHidden);
  const switched = shown.filter(({ ending }) => ending === "SWITCH");
  const afterSwitch = shown.filter(({ index }) => index > switched[0]?.index);
  const chosen = namesIn([...switched, ...afterSwitch, ...shown]).slice(0, count);
  const byAge = shown.toSorted((a, b) => a.actor.number - b.actor.number);
  return namesIn(byAge).filter((name) => chosen.includes(name));
}

/** Joins rows that follow one another under one name, if they are in one span or have no column. */
function joinRows(rows: ReadonlyArray<Row>, columns: Array<string>): Array<Row> {
  const joined = rows.map((row) => ({ ...row }));
  joined.forEach((row, i) => {
    const last = joined[i - 1];
    const { actor: { name }, index, activity } = row;
    const goesOn = last?.actor.name === name && last.index === index - 1 && !last.ending;
    if (!goesOn || last.isHidden || row.isHidden) return;
    if (columns.includes(name) && last.activity !== activity) return;
    row.steps += last.steps;
    if (last.activity.length > activity.length) row.activity = last.activity;
    last.isHidden = true;
  });
  return joined;
}

function tabulate(all: ReadonlyArray<Row>, columns: Array<string>, width: number): Array<string> {
  const [rows, header] = [joinRows(all, columns), [...columns]];
  const table = rows.map((row) => {
    if (row.isHidden) return [];
    const [{ name }, cell] = [row.actor, cellOf(row, width)];
    const cells = columns.map((column) => column === name ? cell : "");
    if (columns.includes(name)) return cells;
    header[columns.length] = "others";
    return [...cells, cutEnd(`${name}: ${cell}`, 44)];
  });
  const widths = header.map((name, i) =>
    Math.max(name.length, ...table.map((cells) => cells[i]?.length ?? 0))
  );
  const line = (cells: ReadonlyArray<string>): string =>
    widths.map((width, i) => (cells[i] ?? "").padEnd(width)).join(" │ ").trimEnd();
  const body = rows.flatMap((row, i) => [
    ...folded(row.index - (rows[i - 1]?.index ?? -1) - 1),
    ...row.isHidden ? [] : [line(table[i])],
  ]);
  return [line(header), widths.map((width) => "─".repeat(width)).join("─┼─"), ...body];
}
