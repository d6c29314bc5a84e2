/** The report of a pass: which operations were reached, and with which statuses. @module */
import { abridge, counted, lines } from "../report/text.ts";
import { escapeLine } from "../value/escape.ts";
import type { Operation } from "./operations.ts";

/** The label of a case in which the operation gave the status, or threw. */
export const labelOf = ({ name }: Operation, status: number | "threw"): string =>
  `${name} ${status}`;

/** A row for each operation. One that never succeeded is marked, since little of it was tested. */
export function describeReach(
  operations: ReadonlyArray<Operation>,
  labels: Iterable<string>,
): string {
  const statuses = new Map(operations.map(({ name }) => [name, [] as Array<string>]));
  for (const label of labels) {
    const end = label.lastIndexOf(" ");
    statuses.get(label.slice(0, end))?.push(label.slice(end + 1));
  }
  const width = operations.reduce((most, { name }) => Math.max(most, Math.min(name.length, 50)), 0);
  const toRow = ({ name, obstacle }: Operation) => {
    const seen = statuses.get(name)!.sort();
    const hasSuccess = seen.some((status) => /^[23]/.test(status));
    const unreached = obstacle === undefined ? "not reached" : `left out: ${obstacle}`;
    const text = seen.length === 0
      ? unreached
      : seen.join(" ") + (hasSuccess ? "" : " (never succeeded)");
    return `  ${escapeLine(name).padEnd(width)}  ${text}`;
  };
  const isReached = ({ name }: Operation) => statuses.get(name)!.length > 0;
  const reached = operations.filter(isReached);
  return lines(
    `Reached ${reached.length} of ${counted(operations.length, "operation")}:`,
    reached.map(toRow).join("\n"),
    ...abridge(operations.filter((operation) => !isReached(operation)), 15, toRow),
  );
}
