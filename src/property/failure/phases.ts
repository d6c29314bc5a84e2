/** The order of a check: a token alone, or else the known cases and then the search. @module */
import * as Effect from "effect/Effect";
import { now } from "../../effect_runtime/real_time.ts";
import { headOf } from "../../report/error.ts";
import { chainOf } from "../../report/thrown.ts";
import { decodeToken } from "../../tree/token.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Result } from "../api/result.ts";
import { LONG_WAIT, SHORT_WAIT } from "../guard/late_errors.ts";
import type { Session } from "../run/session.ts";
import { hasFailed, trialOf } from "../run/trial.ts";
import { type Ending, type Found, Search } from "../search/search.ts";
import { strategiesFor } from "../search/strategies.ts";
import { asItIs, type Finding } from "./finding.ts";
import { tryExamples, tryFrom } from "./given_phase.ts";
import { numberedCase, unfinished } from "./marked_trees.ts";
import { FoundFailure } from "./found_failure.ts";
import { runFresh, runReplay } from "./replay.ts";
import { StoredFailures } from "./stored.ts";
import { tryFatalCase, tryStored } from "./stored_phase.ts";
import { toResult } from "./to_result.ts";

type Phase<A = Finding> = Effect.fn.Return<A>;

/** Runs the phases until one finds something. */
export function* runPhases(session: Session): Phase<Result> {
  const { replay } = session.settings;
  if (replay !== undefined) return yield* finish(session, yield* tryToken(session, replay));
  const [store, seeds] = [new StoredFailures(session), [] as Array<Tree>];
  const known = (yield* tryExamples(session)) ?? (yield* tryStored(session, store)) ??
    (yield* tryFatalCase(session, store)) ?? (yield* tryFrom(session, store, seeds));
  if (known !== undefined) return yield* finish(session, known);
  const [search, ending] = yield* searchWithLateErrors(session, seeds);
  if (ending._tag === "Misused") return yield* Effect.die(ending.error);
  const finding = ending._tag === "Found" ? yield* confirm(session, store, ending) : ending;
  return yield* finish(session, finding, search);
}

function* tryToken(session: Session, token: string): Phase {
  const replay = decodeToken(token);
  if ("problem" in replay) return { _tag: "Stale", why: replay.problem };
  const { trial, fits } = yield* runReplay(session, "replay", replay);
  if (fits && hasFailed(trial)) return asItIs(trial, "the replayed case", replay);
  const why = fits
    ? "the token's case no longer fails"
    : `the token no longer fits the property${hasFailed(trial) ? "" : ", and no longer fails"}`;
  return { _tag: "Stale", why, seed: replay.seed, trial };
}

/** Searches. At the first late error, it runs the last cases again to find the one that causes it. */
function* searchWithLateErrors(
  session: Session,
  seeds: ReadonlyArray<Tree>,
): Phase<readonly [Search, Ending]> {
  const { runner } = session;
  const search = new Search(session, strategiesFor(session, seeds));
  if (session.journal.previous?.stage === "trace") {
    const whole = new Search(session, strategiesFor(session, seeds));
    whole.index = session.settings.runs;
    const again = whole.lastCases(strategiesFor(session, seeds));
    const found = yield* again.run(false);
    if (endsTheCheck(found)) return [again, found];
  }
  let ending: Ending | undefined;
  do {
    ending = yield* search.run(true);
    if (endsTheCheck(ending)) return [search, ending];
    yield* runner.drain(SHORT_WAIT);
    // A defect that looked unseen may have been joined since. The search then goes on.
  } while (ending === undefined && runner.late.unexplained === undefined);
  if (runner.late.unexplained === undefined) return [search, ending!];

  if (session.mode.failedByRunner?.aborted) {
    runner.late.claimAll();
    session.journal.leave({ seed: session.settings.seed, stage: "trace" });
    return yield* Effect.die(untraceable(session));
  }

  // The timers of the cases so far must not be blamed on those that are run again.
  yield* runner.drain(LONG_WAIT);
  const again = search.lastCases(strategiesFor(session, seeds));
  const found = yield* again.run(false);
  if (found?._tag === "Misused") runner.late.claimAll();
  return endsTheCheck(found) ? [again, found] : [search, ending ?? (yield* search.run(false))!];
}

const untraceable = ({ settings }: Session): Error =>
  new Error(
    `The error above came from some case (seed ${settings.seed}). The runner tells of only one ` +
      "such error in a test, so run the test again: it then waits after each case, and names the input.",
  );

const endsTheCheck = (
  ending: Ending | undefined,
): ending is Extract<Ending, { _tag: "Found" | "Misused" }> =>
  ending?._tag === "Found" || ending?._tag === "Misused";

/** Saves the failure that the search found, and runs it again to record its tree. */
function* confirm(session: Session, store: StoredFailures, found: Found): Phase {
  const { outcome, readings, record, number, tree } = found;
  const numbered = numberedCase(number);
  yield* store.keep([tree ? unfinished(tree, outcome) : numbered]);
  session.found = () => session.tokenOf(tree ?? numbered);
  if (outcome.isLate) session.lateWait = LONG_WAIT;
  const [started, wait] = [now(), outcome.how === "timeout" ? session.runner.caller.limit : 0];
  const hasTime = started + 1.2 * wait < session.deadline;
  const variant = found.isFresh ? number.variant : undefined;
  const again = hasTime
    ? yield* runFresh(session, "confirm", record, numbered, { variant })
    : session.drawOnly(record());
  const first = hasFailed(again) ? again : trialOf(again, { outcome, readings });
  if (session.mode.failedByRunner?.aborted && outcome.isLate) {
    session.warn(
      "This case ran last before the error. It is not shrunk: the runner tells of no more",
    );
    const { tree } = first.recording;
    yield* store.keep([tree]);
    return asItIs(first, undefined, { seed: session.settings.seed, tree });
  }
  const failure = new FoundFailure(
    session,
    store,
    first,
    undefined,
    Math.max(now() - started, wait),
  );
  return yield* failure.run(hasTime && first !== again);
}

/** Adds a warning for a late error that is not the failure itself. */
function* finish(session: Session, finding: Finding, search?: Search): Phase<Result> {
  const { runner } = session;
  const isFailure = finding._tag === "Falsified";
  if (isFailure || search === undefined) yield* runner.drain(SHORT_WAIT);
  const late = runner.late.unexplained;
  if (late !== undefined && !(isFailure && finding.last.outcome.isLate)) {
    const head = headOf(chainOf(late.error)[0]);
    session.warnings.add(`An error that nothing caught could not be traced to a case: ${head}`);
  }
  // A runner that got these errors too might end the test before it prints the report.
  if (isFailure) runner.late.claimAll();
  return toResult(session, finding, search);
}
