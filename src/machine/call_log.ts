/** The calls of a case, as data and as text. @module */
import { titled } from "../report/failure.ts";
import { abridge, counted, indent, lines } from "../report/text.ts";
import { escapeLine } from "../value/escape.ts";
import { print } from "../value/print.ts";
import { printAs } from "../value/properties.ts";
import type { Call, MachineStep } from "./call.ts";

/** How many calls are shown at each end of a long list. */
const ENDS = 50;

/** Calls in the order they began. It is filled as they do, since a case may end anywhere. */
export class CallLog {
  readonly calls: Array<Call> = [];
  readonly steps: Array<MachineStep> = [];

  /** The number of the first step that returned each object. A number may equal one by chance. */
  private readonly handles = new Map<unknown, number>();
  private indexed = 0;

  /** The handles of a branch are the outputs of its `prefix`. */
  constructor(private readonly prefix?: CallLog) {}

  add(call: Call): void {
    const step = { command: call.command.name, input: call.shownInput };
    const value = (this.prefix ?? this).stepThatReturned(call.input);
    this.steps.push(value ? Object.defineProperty(step, "outputOf", { value }) : step);
    this.calls.push(call);
  }

  private stepThatReturned(input: unknown): number | undefined {
    const { calls, handles } = this;
    if (Object(input) !== input) return undefined;
    for (; this.indexed < calls.length; this.indexed++) {
      const { output } = calls[this.indexed];
      if (!handles.has(output)) handles.set(output, this.indexed + 1);
    }
    return handles.get(input);
  }
}

/** The counterexample of `Machine.sequential`. It prints with the outputs. */
export const sequentialEntry = (log: CallLog): object =>
  printing(log.steps, () => lines(counted(log.calls.length, "step"), numbered(log)));

/** The counterexample of `Machine.parallel`. It prints with the outputs. */
export function parallelEntry(prefix: CallLog, branches: ReadonlyArray<CallLog>): object {
  const branch = (log: CallLog, index: number): string =>
    indent(titled(`Branch ${index + 1}`, numbered(log)));
  const heading = (): string => `${counted(prefix.calls.length, "step")} before the branches`;
  return printing(
    { prefix: prefix.steps, branches: branches.map(({ steps }) => steps) },
    () => lines(heading(), numbered(prefix), ...branches.map(branch)),
  );
}

const printing = (value: object, text: () => string): object =>
  Object.defineProperty(value, printAs, { value: text });

/** A row for each call. */
function numbered({ calls, steps }: CallLog): string {
  const width = String(calls.length).length;
  const row = (call: Call, index: number): string =>
    `${String(index + 1).padStart(width)}. ` +
    describe(call, steps[index]).replaceAll("\n", `\n${" ".repeat(width + 2)}`) +
    (call.microtasks > 0 ? `, begun ${counted(call.microtasks, "microtask")} late` : "");
  return indent(abridge(calls, ENDS, row).join("\n"));
}

function describe(call: Call, { outputOf }: MachineStep): string {
  const { command, shownInput, shownOutput, hasReturned } = call;
  const argument = outputOf ? `the output of step ${outputOf}` : print(shownInput);
  const head = `${escapeLine(command.name)}(${command.input ? argument : ""})`;
  if (!hasReturned) return `${head} gave no output`;
  return shownOutput === undefined && !command.check ? head : `${head} -> ${print(shownOutput)}`;
}
