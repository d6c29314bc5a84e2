/** The order of a check: a token alone, or else examples, stored failures, and the search. @module */
import * as Effect from "effect/Effect";
import { decodeToken } from "../../tree/token.ts";
import { Explainer } from "./explain.ts";
import { asItIs, type Counterexample, type Finding, type Origin } from "./finding.ts";
import { Bugs } from "./identity.ts";
import { Minimizer } from "./minimize.ts";
import type { Failed } from "../run/outcome.ts";
import { exampleTree, runExample, runReplay, runTree, unfinished } from "./replay.ts";
import type { Result } from "../api/result.ts";
import { Search } from "../search/search.ts";
import { strategiesFor } from "../search/strategies.ts";
import type { Session } from "../run/session.ts";
import { StoredFailures } from "./stored.ts";
import { tokenOf, toResult } from "./to_result.ts";
import { hasFailed, type Trial } from "../run/trial.ts";

type Phase<A = Finding> = Effect.fn.Return<A>;

/** Runs the phases until one finds something. */
export function* runPhases(session: Session): Phase<Result> {
  const { replay } = session.settings;
  if (replay !== undefined) return toResult(session, yield* tryToken(session, replay));
  const store = new StoredFailures(session);
  const known = (yield* tryExamples(session)) ?? (yield* tryStored(session, store));
  if (known !== undefined) return toResult(session, known);
  const search = new Search(session, strategiesFor(session, []));
  const finding = yield* trySearch(session, search);
  if (finding._tag === "Falsified") yield* save(session, store, finding);
  return toResult(session, finding, search);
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

function* tryExamples(session: Session): Phase<Finding | undefined> {
  const { examples, shard, seed } = session.settings;
  for (let index = shard.index; index < examples.length; index += shard.count) {
    const trial = yield* runExample(session, index, seed);
    if (!hasFailed(trial)) continue;
    return asItIs(trial, `examples[${index}]`, { seed, tree: exampleTree(index) });
  }
}

function* tryStored(session: Session, store: StoredFailures): Phase<Finding | undefined> {
  const [bugs, found] = [new Bugs(), new Map<string, Counterexample>()];
  for (const stored of yield* store.load()) {
    const { trial, fits } = yield* runReplay(session, "stored", stored);
    if (!hasFailed(trial)) {
      yield* store.drop(stored);
    } else if (fits) {
      const bug = bugs.nameOf(trial);
      if (!found.has(bug)) found.set(bug, asItIs(trial, "a stored failure", stored));
    } else if (found.size === 0) {
      // Its shrinking was unfinished, or the generators have changed since.
      const finding = yield* pursue(session, trial, "a stored failure");
      if (finding._tag !== "Falsified") return finding;
      if (!(yield* save(session, store, finding)).includes(stored.token)) yield* store.drop(stored);
      return finding;
    }
  }
  const [simplest, ...others] = found.values();
  return simplest && { ...simplest, others: others.map(({ last }) => last) };
}

function* trySearch(session: Session, search: Search): Phase {
  const ending = yield* search.run;
  if (ending._tag === "Misused") return yield* Effect.die(ending.error);
  if (ending._tag !== "Found") return ending;
  const { outcome, readings, recording, variant } = ending;
  const first = yield* session.run("confirm", recording, { variant });
  if (hasFailed(first)) return yield* pursue(session, first, undefined);
  return { _tag: "Flaky", trial: { ...first, recording, draws: first.draws, outcome, readings } };
}

/** Gives the tokens that it saved. */
function* save(
  session: Session,
  store: StoredFailures,
  found: Counterexample,
): Phase<Array<string>> {
  if (session.settings.store === undefined) return [];
  const tokens = [found.last, ...found.others].map(({ recording: { tree } }) =>
    tokenOf(session, found.isUnfinished ? unfinished(tree) : tree)
  );
  for (const token of tokens) yield* store.save(token);
  return tokens;
}

/** Falsified, or Flaky if the shrunk case does not fail again. */
function* pursue(
  session: Session,
  first: Trial<Failed>,
  origin: Origin,
): Phase {
  const minimizer = new Minimizer(session, first);
  const [{ bug, tree, steps }, ...rest] = yield* minimizer.run();
  const last = yield* runTree(session, "confirm", tree);
  if (!hasFailed(last)) return { _tag: "Flaky", trial: first };
  const others = yield* Effect.forEach(rest, ({ tree }) => runTree(session, "confirm", tree));
  const isUnfinished = minimizer.wasCutShort || session.settings.shrink === "none";
  // Each try of a case that times out would take the whole timeout.
  const mayExplain = session.settings.explain && !isUnfinished && last.outcome.how !== "timeout";
  const remarks = mayExplain ? yield* new Explainer(session, minimizer, last, bug).run() : [];
  return {
    _tag: "Falsified",
    origin,
    first,
    last,
    steps,
    remarks,
    tree: last.recording.tree,
    isUnfinished,
    others: others.filter(hasFailed),
  };
}
