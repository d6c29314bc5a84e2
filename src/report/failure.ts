/** The text of one failing case. @module */
import type * as Cause from "effect/Cause";
import { escapeMessage } from "../value/escape.ts";
import { print, type Remark } from "../value/print.ts";
import { describeError } from "./error.ts";
import { abridge, indent, lines, paragraphs, printValues } from "./text.ts";

/** Part of the report of a failing case. It is worked out only if that case is reported. */
export interface Section {
  readonly title: string;
  /** Safe to print. Empty text leaves the section out. */
  readonly text: () => string;
}

/** What there is to say of one failing case. */
interface Described {
  readonly counterexample: ReadonlyArray<unknown>;
  readonly remarks?: ReadonlyArray<Remark> | undefined;
  readonly error: unknown;
  readonly cause?: Cause.Cause<unknown> | undefined;
  /** Where the error came from, unless it was the body's result. */
  readonly source: string | undefined;
  /** The arguments of each call to the console. */
  readonly output: ReadonlyArray<ReadonlyArray<unknown>>;
  readonly sections: ReadonlyArray<Section>;
  readonly notes: ReadonlyArray<unknown>;
}

/** A longer token would bury the report, and no shell would take it. */
const MAX_PRINTED_TOKEN = 4000;

/** A note that is text reads as text. */
export const printNote = (note: unknown): string =>
  typeof note === "string" && note.length <= 2000 ? escapeMessage(note, false) : print(note);

/** A title above a body. Nothing, if the body is empty. */
export const titled = (title: string, body: string): string => body && `${title}:\n${body}`;

/** The counterexample, its sections and notes, and then the error. */
export function describeFailure(failure: Described): string {
  const { counterexample, remarks, error, cause, source, sections, notes, output } = failure;
  return paragraphs(
    lines(
      `Counterexample: ${printValues(counterexample, remarks)}`,
      ...sections.map(({ title, text }) => titled(title, text())),
      titled("Notes", indent(abridge(notes, 25, printNote).join("\n"))),
      titled(
        "Output",
        indent(abridge(output, 50, (args) => args.map(printNote).join(" ")).join("\n")),
      ),
    ),
    (source === undefined ? "" : `${source}: `) + describeError(error, cause),
  );
}

/** The options to paste. */
export const describeReplay = (token: string, seed: number): string =>
  token.length <= MAX_PRINTED_TOKEN
    ? `Replay: { replay: "${token}" }`
    : `Replay: { seed: ${seed} } searches again; the result's token is too long to print`;

/** The first failing input, and the input after each shrink step. */
export const describeShrinking = (first: string, steps: ReadonlyArray<string>): string =>
  lines(
    `First failing input: ${first}`,
    titled("Shrunk to", indent(lines(...abridge(steps, 50, (step, i) => `${i + 1}. ${step}`)))),
  );
