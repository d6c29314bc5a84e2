/** Reads stack traces, to tell the user's frames from all others. @module */

/** One call in a stack trace. */
export interface Frame {
  /** Empty for an anonymous function. */
  readonly name: string;
  /** A file, a line and a column. */
  readonly place: string;
  /** False in the runtime, in a dependency, and in this library. */
  readonly isUsers: boolean;
}

/** V8 writes "at name (place)" or "at place", and other engines "name@place". */
const FRAME = /^(?:\s+at (?:async )?(?:(.*?) \()?|(\S*?)@)(.+:\d+:\d+)\)?$/;
const FOREIGN = /node_modules|^(node|ext|bun):|^https:\/\/(jsr\.io|deno\.land|esm\.sh)\//;
const RUNNER_FILE = /^property[\\/]run[\\/](runner|caller|case_fibers)\./;
/** The npm build joins the files, so there the runner is known by its classes. */
const RUNNER_METHOD = /^(Runner|Caller)\./;

/** The frame as a line of a V8 trace. */
export const printFrame = ({ name, place }: Frame): string =>
  `    at ${name ? `${name} (${place})` : place}`;

function parse(trace: string): Array<Omit<Frame, "isUsers">> {
  return trace.split("\n").flatMap((line) => {
    const [, name, otherName, place] = (line.length < 2000 && FRAME.exec(line)) || [];
    return place === undefined ? [] : [{ name: name ?? otherName ?? "", place }];
  });
}

/** The folder above this file, or the one that holds it once the npm build has joined the modules. */
const HOME = /^.*[\\/](?=report[\\/]stack\.|whittle\.js)/;

/** This library's folder as traces spell it, source maps and all. In a user's bundle it has none. */
let home: ReadonlyArray<string> | undefined;

function pathInLibrary(place: string): string | undefined {
  home ??= HOME.exec(parse(`${new Error().stack}`)[0]?.place) ?? [];
  return home.length > 0 && place.startsWith(home[0]) ? place.slice(home[0].length) : undefined;
}

/** The frames of the case that raised an error, innermost first. */
export function framesOf({ stack, message }: { stack: string; message: string }): Array<Frame> {
  // The message may hold generated text that looks like a frame.
  const start = stack.indexOf(message);
  const frames: Array<Frame> = [];
  for (const frame of parse(start < 0 ? stack : stack.slice(start + message.length))) {
    const path = pathInLibrary(frame.place);
    // What lies below called the check, and is no part of the case.
    if (path !== undefined && (RUNNER_FILE.test(path) || RUNNER_METHOD.test(frame.name))) break;
    frames.push({ ...frame, isUsers: path === undefined && !FOREIGN.test(frame.place) });
  }
  return frames;
}

/**
 * Leaves one of our errors only the frames that called `callee`: none, if that is not running. Runners
 * print them all, and ours say nothing of the failure.
 */
export function keepCallers<E>(error: E, callee: (...args: never) => unknown = pathInLibrary): E {
  const host = Error as { captureStackTrace?(error: unknown, callee: unknown): void };
  host.captureStackTrace?.(error, callee);
  return error;
}
