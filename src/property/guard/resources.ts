/** What a check holds while it runs: its note in the store, the process's events, the console. @module */
import { watchOutsideFibers } from "../../effect_runtime/outside_fibers.ts";
import { divertConsole } from "../../host/console.ts";
import { release, watch } from "../../host/events.ts";
import { writeNow } from "../../host/process.ts";
import { printValues } from "../../report/text.ts";
import { quote } from "../../value/escape.ts";
import type { Session } from "../run/session.ts";

/** Acquires all of these. Returns how to release them. */
export function holdResources(session: Session): () => void {
  const { runner, journal, settings: { name, seed, captureOutput } } = session;
  if (journal.previous?.token === undefined) journal.searches(seed);
  if (journal.wantsCases) {
    runner.onDraw = () => {
      const { draws, recording } = runner.current!;
      if (!journal.wantsCases || recording === undefined) return;
      journal.runs(seed, printValues(draws!.values), session.tokenOf(recording.tree));
    };
  }
  const check = name === undefined ? "a check" : `the check ${quote(name)}`;
  const ownsErrors = !session.mode.ignoresUncaught;
  const unwatchFibers = ownsErrors && watchOutsideFibers(runner.late.onDefect);
  const unwatch = watch({
    onUncaught: ownsErrors && runner.caller.canWait ? runner.late.onUncaught : undefined,
    onExit: () =>
      writeNow(`whittle: the process exited during ${check}, ${session.describeRunning()}`),
  });
  const undivert = captureOutput && divertConsole((args) => {
    const t = runner.current;
    if (t === undefined || (t.isOver && !runner.late.isWaitingFor(t))) return false;
    t.log(args);
    return true;
  });
  return () => {
    if (undivert) undivert();
    if (unwatchFibers) unwatchFibers();
    unwatch();
    runner.late.close().forEach(release);
    journal.close();
  };
}
