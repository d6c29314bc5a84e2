/**
 * When two failures are the same bug. To take one bug for two would stop its shrinking, so whatever
 * may follow the input, or is not known, tells nothing apart.
 * @module
 */
import { type Frame, framesOf } from "../../report/stack.ts";
import { chainOf, textOf } from "../../report/thrown.ts";
import { print } from "../../value/print.ts";
import type { Failed } from "../run/outcome.ts";
import { isGeneratorError, type Trial } from "../run/trial.ts";

/** What a failure is known by. Errors that only wrap the first one are no part of it. */
interface Signature {
  /** How it failed, with what, and where that was raised. */
  readonly kind: string;
  /** The user's line that led there, unless the trace was cut before it. */
  readonly caller: string | undefined;
  /** The plain words of its message. */
  readonly words: ReadonlyArray<string>;
  readonly input: ReadonlyArray<unknown>;
}

/** An assertion raises every failure from one place, so it is its caller that tells them apart. */
const isAssertion = ({ name, place }: Frame): boolean =>
  /(^|\.)((assert|expect|ensure|invariant|fail)([A-Z_]\w*)?|check)$/.test(name) ||
  /[\\/](assert|expect)[\\/][^\\/]*$/.test(place);

function signatureOf(trial: Trial<Failed>): Signature {
  const { how, error } = trial.outcome;
  const chain = chainOf(error);
  const root = chain.findLast(({ isError }) => isError) ?? chain[0];
  const message = (typeof error === "string" ? error : root.message).slice(0, 200);
  // Where a stack overflows is a matter of chance.
  const isPlaced = how === "error" && !/^(Maximum call stack|too much recursion)/.test(message);
  const frames = isPlaced ? framesOf(root) : [];
  const what = root.isError ? root.name : typeof error;
  const tags = ["_tag", "code"].map((key) => textOf(root.value, key));
  return {
    kind: [how, isGeneratorError(trial), what, ...tags, frames[0]?.place].join(" "),
    caller: frames.find((frame) => frame.isUsers && !isAssertion(frame))?.place,
    words: message.match(/\b[A-Z]?[a-z]{2,}\b/g) ?? [],
    input: trial.draws.values,
  };
}

/** Whether the message has a word that cannot have come from the input. */
function hasOwnWord({ words, input }: Signature): boolean {
  const printed = print(input);
  return !printed.includes('"') && words.some((word) => !printed.includes(word));
}

const areAlike = (a: Signature, b: Signature): boolean =>
  a.kind === b.kind &&
  (a.caller === b.caller || a.caller === undefined || b.caller === undefined) &&
  (a.words.some((word) => b.words.includes(word)) || !hasOwnWord(a) || !hasOwnWord(b));

/** Sorts the failures of one check into bugs. */
export class Bugs {
  private readonly known: Array<Signature> = [];

  /** The same name for each failure of one bug. */
  nameOf(trial: Trial<Failed>): string {
    if (trial.bugName !== undefined) return trial.bugName;
    const signature = signatureOf(trial);
    const index = this.known.findIndex((other) => areAlike(signature, other));
    return `bug ${index < 0 ? this.known.push(signature) - 1 : index}`;
  }
}
