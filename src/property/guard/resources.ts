/** What a check holds while it runs: its note in the store, the process's events, the console. @module */
import { watchOutsideFibers } from "../../effect_runtime/outside_fibers.ts";
import { divertConsole } from "../../host/console.ts";
import { release, watch } from "../../host/events.ts";
import { writeNow } from "../../host/process.ts";
import { wrapTimers } from "../../host/timers.ts";
import { printValues } from "../../report/text.ts";
import { quote } from "../../value/escape.ts";
import type { Session } from "../run/session.ts";

/** Acquires all of these. Returns how to release them. */
export function holdResources(session: Session): () => void {
  const { runner, journal, settings: { name, seed, captureOutput } } = session;
  if (journal.previous?.token === undefined) journal.searches(seed);
  if (journal.previous !== undefined) runner.onDraw = caseNoter(session);
  const check = name === undefined ? "a check" : `the check ${quote(name)}`;
  const ownsErrors = !session.mode.ignoresUncaught;
  const unwatchFibers = ownsErrors &&
    watchOutsideFibers(
      runner.caller.canWait ? runner.late.onDefect : (defect) => {
        // Nothing else runs during a check that cannot wait, so the fiber is the current case's.
        if (runner.current) runner.caller.fibers.of(runner.current).addDefect(defect);
      },
    );
  const unwatch = watch({
    onUncaught: ownsErrors && runner.caller.canWait ? runner.late.onUncaught : undefined,
    onExit: () =>
      writeNow(`whittle: the process exited during ${check}, ${session.describeRunning()}`),
  });
  const { failedByRunner } = session.mode;
  if (failedByRunner) {
    failedByRunner.onabort = () => runner.late.raise(runner.current!, failedByRunner.reason);
  }
  const { tasks } = runner.caller;
  const unwrapTimers = tasks && wrapTimers(tasks.wrap);
  const undivert = captureOutput && divertConsole((args) => {
    const t = runner.current;
    if (t === undefined || (t.isOver && !runner.late.isWaitingFor(t))) return false;
    t.log(args);
    return true;
  });
  return () => {
    if (undivert) undivert();
    unwrapTimers?.();
    if (unwatchFibers) unwatchFibers();
    unwatch();
    runner.late.close().forEach(release);
    journal.close();
  };
}

/** After a death: notes each input before the body gets it, and prints one that may be the cause. */
function caseNoter(session: Session): () => void {
  const { runner, journal } = session;
  let named: string | undefined;
  return () => {
    const { draws, recording, plan } = runner.current!;
    const { values } = draws!;
    if (!journal.wantsCases || values.length < runner.definition.gens.length) return;
    const input = printValues(values);
    // The tree of an example does not hold its values.
    if (recording && !plan.example) journal.runs(input, session.tokenOf(recording.tree));
    if (!journal.isAtDeath || input === named) return;
    named = input;
    const isExact = journal.previous!.span === 1;
    announceRetry(isExact ? "on" : "on or near", input, runner.caller.limit);
  };
}

/** Names an input that may be about to kill the process again. `limit` is that of its case. */
export function announceRetry(where: string, input: string, limit: number): void {
  writeNow(`whittle: the last run ended ${where} this input, which is now run again: ${input}`);
  // `deno test` relays standard error on another thread of this process, which needs a moment.
  if (!("Deno" in globalThis)) return;
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.min(limit / 10, 30));
}
