/**
 * Finds the fibers that died with nobody looking at their exit. Effect has no event for that, so
 * this uses private fields of a fiber.
 * @module
 */
import * as Cause from "effect/Cause";
import type * as Exit from "effect/Exit";
import * as Fiber from "effect/Fiber";
import { deathOf } from "./passed_defects.ts";
import type { AnyFiber } from "./scheduling/fibers.ts";

type AnyExit = Exit.Exit<unknown, unknown>;

type Observer = (exit: AnyExit) => void;

interface FiberInternals {
  _exit: AnyExit | undefined;
  _observers: Array<Observer> | undefined;
  readonly _interruptedCause: unknown;
  readonly currentOpCount: number;
  addObserver(observer: Observer): () => void;
  interruptUnsafe(): void;
  pollUnsafe(): AnyExit | undefined;
}

const internalsOf = (fiber: AnyFiber | undefined): FiberInternals | undefined =>
  fiber as unknown as FiberInternals;

/** Whether the fiber has all that this folder relies on. */
export const isSupported = (fiber: AnyFiber): boolean =>
  "supervisor" in fiber && "_exit" in fiber && "_observers" in fiber &&
  "_interruptedCause" in fiber && "_running" in fiber && "runLoop" in fiber;

/** The death of a fiber. */
export interface Defect {
  readonly error: unknown;
  /** Its defects, without its typed failures and interruptions. */
  readonly cause: Cause.Cause<unknown>;
  /**
   * Whether the fiber was joined or awaited, its exit was read, or another fiber has handled the
   * same defect. Interrupting it does not count.
   */
  isSeen: boolean;
}

/** The defect of a fiber that has just ended, if it died. Call it before the fiber's observers. */
export function defectOf(
  fiber: AnyFiber,
  exit: Exit.Failure<unknown, unknown>,
  isAwaited = false,
): Defect | undefined {
  if (!Cause.hasDies(exit.cause) || hasAnsweredRequest(fiber)) return undefined;
  const cause = Cause.fromReasons(exit.cause.reasons.filter(Cause.isDieReason));
  const death = deathOf(fiber, cause);
  let isSeen = false;
  noticeReads(internalsOf(fiber)!, exit, isAwaited, () => {
    if (!isSeen) death?.markSeen();
    isSeen = true;
  });
  return {
    error: Cause.squash(cause),
    cause,
    get isSeen() {
      return isSeen || death?.isHandledElsewhere() === true;
    },
    set isSeen(value) {
      isSeen = value;
    },
  };
}

/**
 * Effect's HTTP server answers a defect with status 500, and then lets the request's fiber die. That
 * fiber has left the request's state by then, and one that the handler forked has not.
 */
const hasAnsweredRequest = ({ context: { mapUnsafe } }: AnyFiber): boolean =>
  mapUnsafe.has("effect/http/HttpServerRequest") &&
  !mapUnsafe.has("effect/http/HttpEffect/CurrentRequestState");

/**
 * Whether the observer is that of a `FiberSet`, `FiberMap` or `FiberHandle`, which only keeps the
 * exit for a later `join`. All three read this option, whose name a minifier leaves as it is.
 */
const isCollector = (observer: Observer): boolean =>
  String(observer).includes("propagateInterruption");

/** Calls `onRead` when the fiber that has just ended is awaited, or a field of its exit is read. */
function noticeReads(
  fiber: FiberInternals,
  exit: AnyExit,
  isAwaited: boolean,
  onRead: () => void,
): void {
  // Interrupting a fiber also waits for it, and then ignores its exit.
  let isInterrupted = fiber._interruptedCause !== undefined;
  fiber.interruptUnsafe = () => isInterrupted = true;
  // So does `awaitEmpty` of a collection.
  if (isAwaited && !isInterrupted && !fiber._observers?.some(isCollector)) onRead();

  const watch = (...ignored: Array<PropertyKey>): AnyExit =>
    new Proxy(exit, {
      get: (_, key) => (ignored.includes(key) || onRead(), Reflect.get(exit, key)),
    });
  const watched = watch();
  const tell = (observer: Observer): void =>
    observer(isCollector(observer) ? watch("_tag", "cause") : watched);
  fiber.pollUnsafe = () => watched;
  fiber.addObserver = (observer) => (tell(observer), () => {});
  fiber._observers = fiber._observers?.map((observer) => () => tell(observer));

  const isStarting = startingStep();
  Object.defineProperty(fiber, "_exit", {
    get: () => (isInterrupted || isStarting() || onRead(), watched),
  });
}

/**
 * The code that starts a fiber at once goes on to ask whether it has ended, which is no await. This
 * gives a test of whether that code is the one that asks.
 */
function startingStep(): () => boolean {
  const starter = internalsOf(Fiber.getCurrent());
  const step = starter?.currentOpCount;
  let questions = 0;
  // Outside a fiber the starter is `Effect.runFork`, which asks once.
  return () =>
    internalsOf(Fiber.getCurrent()) === starter &&
    (starter === undefined ? questions++ === 0 : starter.currentOpCount === step);
}
