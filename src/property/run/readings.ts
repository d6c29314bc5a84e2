/** What a case has said of itself. @module */
import type { Section } from "../../report/failure.ts";
import { print } from "../../value/print.ts";
import { Misuse } from "../../usage.ts";

/** An ordinary usage error would pass for a bug in the code under test, and be shrunk. */
function misuse(where: string, name: string, expected: string, value: unknown): never {
  throw new Misuse(`${where}: ${name} must be ${expected}, but got ${print(value)}`);
}

/** The labels, score, notes and report sections of one case. */
export class Readings {
  readonly labels: Set<string> = new Set();
  /** The share that each covered label must have. */
  readonly required: Array<readonly [label: string, share: number]> = [];
  readonly notes: Array<unknown> = [];
  readonly sections: Array<Section> = [];
  readonly warnings: Array<string> = [];
  /** The arguments of each call to the console, with the option `captureOutput`. */
  readonly output: Array<ReadonlyArray<unknown>> = [];
  score: number | undefined = undefined;

  label(text: string): void {
    if (typeof text !== "string") misuse("t.label", "text", "a string", text);
    this.labels.add(text);
  }

  cover(text: string, condition: boolean, share: number): void {
    if (typeof text !== "string") misuse("t.cover", "text", "a string", text);
    if (Object(condition) === condition) misuse("t.cover", "condition", "a boolean", condition);
    if (typeof share !== "number" || !(share >= 0 && share <= 1)) {
      misuse("t.cover", "share", "a number from 0 to 1", share);
    }
    if (condition) this.labels.add(text);
    this.required.push([text, share]);
  }

  target(score: number): void {
    if (typeof score !== "number" || Number.isNaN(score)) {
      misuse("t.target", "score", "a number", score);
    }
    this.score = Math.max(this.score ?? score, score);
  }
}
