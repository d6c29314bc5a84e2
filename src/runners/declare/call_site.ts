/** Where the user declared a test, and errors that point there. @module */
import { PropertyError } from "../../property/api/assert.ts";
import { type Frame, framesOf, keepCallers, printFrame } from "../../report/stack.ts";
import { chainOf, type Thrown } from "../../report/thrown.ts";

/** Where a call is in the code that runs. Runners apply source maps themselves. */
export interface CallSite {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The lines of a stack trace. */
  readonly frames: string;
}

type Callee = (...args: never) => unknown;

const stackAbove = (callee: Callee): unknown => keepCallers(new Error(), callee).stack;

/** Where `callee`, which is running, was called. */
export function callSiteOf(callee: Callee): CallSite {
  const frames = String(stackAbove(callee)).replace(/^.*/, "");
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_, calls) => calls;
  const [call] = stackAbove(callee) as Array<NodeJS.CallSite | undefined>;
  Error.prepareStackTrace = prepareStackTrace;
  return {
    file: call?.getScriptNameOrSourceURL() ?? "",
    line: call?.getLineNumber() ?? 1,
    column: call?.getColumnNumber() ?? 1,
    frames,
  };
}

/** Makes the stacks of a test's error and of its cause, which runners print, show the user's code. */
export function pointAt(site: CallSite, error: unknown): unknown {
  const [own, cause] = chainOf(error);
  const users = error instanceof PropertyError ? [] : framesOf(own).filter((one) => one.isUsers);
  setFrames(own, users.length > 0 ? linesOf(users) : site.frames);
  const frames = cause === undefined ? [] : framesOf(cause);
  if (frames.length > 0) {
    // If no frame is the user's, the frames of dependencies are kept.
    const last = frames.findLastIndex(({ isUsers }) => isUsers);
    setFrames(cause, linesOf(last < 0 ? frames : frames.slice(0, last + 1)));
  }
  return error;
}

const linesOf = (frames: ReadonlyArray<Frame>): string =>
  frames.map((frame) => `\n${printFrame(frame)}`).join("");

function setFrames({ value, isError, name, message }: Thrown, lines: string): void {
  // A frozen error keeps its stack.
  if (isError) Reflect.set(value as object, "stack", `${name}: ${message}${lines}`);
}
