/** The record of one case, for an observer. @module */
import { headOf } from "../../report/error.ts";
import { printNote } from "../../report/failure.ts";
import { printValues } from "../../report/text.ts";
import { chainOf } from "../../report/thrown.ts";
import { jsonText } from "../../value/escape.ts";
import { makeKeyOf } from "../../value/key.ts";
import { print } from "../../value/print.ts";
import { expectFunction } from "../../usage.ts";

/**
 * Why a case was run. `"confirm"` runs a failing case again.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * const phases = new Set<Property.Phase>();
 * Property.assertSync(Property.forAll(Gen.int(), () => true), {
 *   examples: [[0]],
 *   observe: ({ phase }) => phases.add(phase),
 * });
 * assert.deepEqual([...phases], ["example", "search"]);
 * ```
 */
export type Phase =
  | "example"
  | "replay"
  | "stored"
  | "search"
  | "target"
  | "guided"
  | "from"
  | "shrink"
  | "confirm"
  | "explain";

/**
 * One run of the property, as the option `observe` gets it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * const seen: Array<Property.Observation> = [];
 * Property.assertSync(Property.forAll(Gen.int(), () => true), { observe: (one) => seen.push(one) });
 * assert.equal(seen.filter(({ status }) => status === "passed").length, 100);
 * ```
 */
export interface Observation {
  /** The option `name`. */
  readonly name: string | undefined;
  /** The seed of the check. */
  readonly seed: number;
  /** When the check began, in milliseconds since 1970. */
  readonly startedAt: number;
  /** Why the case was run. */
  readonly phase: Phase;
  /** How it ended. */
  readonly status: "passed" | "failed" | "discarded";
  /** What a failed case threw or failed with, or why a case was discarded. */
  readonly reason: unknown;
  /** What was drawn, as in a counterexample. */
  readonly values: ReadonlyArray<unknown>;
  /** From `t.label` and `t.cover`. */
  readonly labels: ReadonlyArray<string>;
  /** From `t.note`. */
  readonly notes: ReadonlyArray<unknown>;
  /** From `t.target`. */
  readonly score: number | undefined;
  /** How long the case took, its draws included, in milliseconds. */
  readonly duration: number;
}

/** The value itself if JSON keeps all of it, or else its printed form. */
function toJson(value: unknown): unknown {
  try {
    const [copy, keyOf] = [JSON.parse(JSON.stringify(value)), makeKeyOf()];
    return keyOf(copy) === keyOf(value) ? copy : print(value);
  } catch {
    return print(value);
  }
}

function toTestCase(observation: Observation): object {
  const { name, seed, startedAt, phase, status, reason, values, labels, score } = observation;
  return {
    type: "test_case",
    property: name ?? "property",
    run_start: startedAt / 1000,
    status: status === "discarded" ? "gave_up" : status,
    status_reason: status === "failed" ? headOf(chainOf(reason)[0]) : reason ?? "",
    representation: printValues(values),
    arguments: Object.fromEntries(values.map((value, index) => [index, toJson(value)])),
    how_generated: phase,
    features: {
      ...Object.fromEntries(labels.map((label) => [label, ""])),
      ...Number.isFinite(score) ? { target: score } : {},
    },
    coverage: null,
    timing: { "execute:test": observation.duration / 1000 },
    metadata: { seed, notes: observation.notes.map(printNote) },
  };
}

/**
 * An observer that calls `write` with a line of JSON for each case, line break included. The format
 * is that of Hypothesis's observability, which the Tyche viewer reads.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * const lines: Array<string> = [];
 * const observe = Property.jsonLines((line) => lines.push(line));
 * Property.assertSync(Property.forAll(Gen.int(), () => true), { observe });
 * assert.equal(JSON.parse(lines[0]).status, "passed");
 * ```
 */
export function jsonLines(write: (line: string) => void): (observation: Observation) => void {
  expectFunction("Property.jsonLines", "write", write);
  return (observation) => void write(`${jsonText(toTestCase(observation))}\n`);
}
