/** The calls of a case, as data and as text. @module */
import { titled } from "../report/failure.ts";
import { abridge, counted, indent, lines } from "../report/text.ts";
import { escapeLine } from "../value/escape.ts";
import { print } from "../value/print.ts";
import { printAs } from "../value/properties.ts";
import type { Call, MachineStep } from "./call.ts";

type Calls = ReadonlyArray<Call>;

/** How many calls are shown at each end of a long list. */
const ENDS = 50;

/** Calls in the order they began. It is filled as they do, since a case may end anywhere. */
export class CallLog {
  readonly calls: Array<Call> = [];
  readonly steps: Array<MachineStep> = [];

  add(call: Call): void {
    this.calls.push(call);
    this.steps.push({ command: call.command.name, input: call.shownInput });
  }
}

/** The counterexample of `Machine.sequential`. It prints with the outputs. */
export const sequentialEntry = ({ calls, steps }: CallLog): object =>
  printing(steps, () => lines(counted(calls.length, "step"), numbered(calls)));

/** The counterexample of `Machine.parallel`. It prints with the outputs. */
export function parallelEntry(prefix: CallLog, branches: ReadonlyArray<CallLog>): object {
  const branch = ({ calls }: CallLog, index: number): string =>
    indent(titled(`Branch ${index + 1}`, numbered(calls, prefix.calls)));
  const heading = (): string => `${counted(prefix.calls.length, "step")} before the branches`;
  return printing(
    { prefix: prefix.steps, branches: branches.map(({ steps }) => steps) },
    () => lines(heading(), numbered(prefix.calls), ...branches.map(branch)),
  );
}

const printing = (value: object, text: () => string): object =>
  Object.defineProperty(value, printAs, { value: text });

/** A row for each call. An input that is the output of a call in `prefix` says so. */
function numbered(calls: Calls, prefix?: Calls): string {
  const width = String(calls.length).length;
  const row = (call: Call, index: number): string =>
    `${String(index + 1).padStart(width)}. ` +
    describe(call, prefix ?? calls.slice(0, index)).replaceAll("\n", `\n${" ".repeat(width + 2)}`);
  return indent(abridge(calls, ENDS, row).join("\n"));
}

function describe(call: Call, earlier: Calls): string {
  const { command, input, shownInput, shownOutput, hasReturned } = call;
  // Only an object is known to be a handle: a number may equal an output by chance.
  const source = Object(input) === input ? earlier.findIndex(({ output }) => output === input) : -1;
  const argument = source >= 0 ? `the output of step ${source + 1}` : print(shownInput);
  const head = `${escapeLine(command.name)}(${command.input ? argument : ""})`;
  if (!hasReturned) return `${head} gave no output`;
  return shownOutput === undefined && !command.check ? head : `${head} -> ${print(shownOutput)}`;
}
