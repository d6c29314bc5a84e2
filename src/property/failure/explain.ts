/** Finds the parts of a counterexample that may be anything, by trying other values there. @module */
import type * as Effect from "effect/Effect";
import { fingerprint, nodesOf } from "../../tree/order.ts";
import { Picker } from "../../picking/picker.ts";
import { type Change, edit, replace } from "../../tree/edits.ts";
import { scalarOf, type Tree } from "../../tree/tree.ts";
import type { Outcome } from "../../shrink/history.ts";
import { layOut, type Spot } from "../../tree/layout.ts";
import type { Remark } from "../../value/print.ts";
import type { Minimizer } from "./minimize.ts";
import type { Failed } from "../run/outcome.ts";
import { type Part, Variable } from "./parts.ts";
import { now } from "../../effect_runtime/real_time.ts";
import type { Session } from "../run/session.ts";
import { recordingOf, type Trial } from "../run/trial.ts";

/** How many other values of a part must fail in the same way. */
const ROUNDS = 100;

/** The most time that explaining takes, in milliseconds. */
const MAX_TIME = 3000;

/** More sibling parts than this are tried only all at once. */
const MAX_PARTS = 12;

/** How many values from elsewhere in the counterexample are tried in each subtree of a part. */
const MAX_BORROWED = 40;

/** An entry of the counterexample, with its place in the whole tree. */
interface Entry {
  readonly index: number;
  readonly variable: Variable;
  readonly spot: Spot;
}

type Freed = Part & { readonly entry: Entry };

/** The explanation of one counterexample. */
export class Explainer {
  /** These vary in every later try: of two parts of which either will do, only one is free. */
  private readonly free: Array<Freed> = [];
  private readonly deadline: number;

  constructor(
    private readonly session: Session,
    private readonly minimizer: Minimizer,
    private readonly last: Trial<Failed>,
    private readonly bug: string,
  ) {
    this.deadline = Math.min(minimizer.deadline, now() + MAX_TIME);
  }

  /** A remark on each free part. Its path starts with the index in the counterexample. */
  *run(): Effect.fn.Return<Array<Remark>> {
    if (now() > this.deadline) return [];
    const spots = new Map(layOut(this.last.recording.tree).map((spot) => [spot.tree, spot]));
    const wholes = this.last.draws.entries.flatMap((drawn, index): Array<Freed> => {
      const spot = "tree" in drawn && spots.get(drawn.tree);
      if (!spot) return [];
      const variable = new Variable(drawn, index);
      return variable.canVary ? [{ ...variable.whole, entry: { index, variable, spot } }] : [];
    });
    yield* this.tryEach(wholes.filter(hasOtherValues));
    return this.free.map(({ entry, path }) => ({
      path: [entry.index, ...path],
      text: "any value",
    }));
  }

  private *tryEach(parts: ReadonlyArray<Freed>): Effect.fn.Return<void> {
    if (parts.length > 1 && (yield* this.tryToFree(parts))) return;
    for (const part of parts.length > MAX_PARTS ? [] : parts) {
      if ((yield* this.tryToFree([part])) || now() > this.deadline) continue;
      const { entry } = part;
      yield* this.tryEach(entry.variable.split(part).map((inner) => ({ ...inner, entry })));
    }
  }

  private *tryToFree(parts: ReadonlyArray<Freed>): Effect.fn.Return<boolean> {
    const varying = new Map<Entry, Array<Spot>>();
    for (const { entry, spots } of [...this.free, ...parts]) {
      varying.set(entry, [...varying.get(entry) ?? [], ...spots]);
    }
    for (let round = 0; round < ROUNDS; round++) {
      const changes: Array<Change> = [];
      for (const [{ variable, spot }, spots] of varying) {
        const varied = now() > this.deadline ? undefined : variable.vary(spots, round);
        if (varied === undefined) return false;
        changes.push([spot, () => varied.tree]);
      }
      if (!(yield* this.failsOn(edit(changes), round))) return false;
    }
    const borrowings = parts.map((part) => this.withBorrowedValues(part));
    for (const trees of [...borrowings, this.withOneValueIn(varying)]) {
      for (const tree of trees) {
        if (now() > this.deadline || !(yield* this.failsOn(tree, 0))) return false;
      }
    }
    this.free.push(...parts);
    return true;
  }

  /** The case with another part's value in this part. Chance would never make two of them equal. */
  private *withBorrowedValues({ entry, spots }: Freed): Generator<Tree> {
    const all = nodesIn(this.last.recording.tree);
    for (const spot of spots.flatMap((top) => entry.variable.within(top))) {
      const seen = new Set([fingerprint(spot.tree)]);
      for (const other of all) {
        const borrowed = borrow(spot.tree, other);
        if (borrowed === undefined || seen.has(fingerprint(borrowed))) continue;
        if (seen.add(fingerprint(borrowed)).size > MAX_BORROWED) break;
        yield edit([replace(entry.spot, edit([replace(spot, borrowed)]))]);
      }
    }
  }

  /** The case with another part's value in all of these at once, in case three must be equal. */
  private *withOneValueIn(varying: ReadonlyMap<Entry, ReadonlyArray<Spot>>): Generator<Tree> {
    const seen = new Set<number>();
    for (const other of nodesIn(this.last.recording.tree)) {
      if (seen.has(fingerprint(other))) continue;
      if (seen.add(fingerprint(other)).size > MAX_BORROWED) return;
      let count = 0;
      const changes = [...varying].flatMap(([entry, spots]) => {
        const own = spots.flatMap((spot) => {
          const borrowed = borrow(spot.tree, other);
          return borrowed === undefined ? [] : [replace(spot, borrowed)];
        });
        count += own.length;
        return own.length === 0 ? [] : [replace(entry.spot, edit(own))];
      });
      if (count > 1) yield edit(changes);
    }
  }

  private *failsOn(tree: Tree, round: number): Effect.fn.Return<boolean> {
    const outcome = yield* this.outcomeOn(tree, round);
    return typeof outcome === "object" && outcome.bug === this.bug;
  }

  /** As in shrinking, the property is not called on a tree whose outcome is known. */
  private *outcomeOn(tree: Tree, round: number): Effect.fn.Return<Outcome | undefined> {
    const { history } = this.minimizer;
    const known = history.outcomeOf(fingerprint(tree)) ?? history.predict(tree)?.outcome;
    if (known !== undefined) return known;
    const recording = recordingOf(tree, Picker.forCase(0, round));
    const recall = (): Outcome | undefined => history.outcomeOf(fingerprint(recording.tree));
    const shouldSkip = (): boolean => recall() !== undefined;
    const trial = yield* this.session.run("explain", recording, { shouldSkip });
    const [outcome, read] = [this.minimizer.judge(trial), recording.tree];
    if (outcome === undefined) return recall();
    history.add(tree, { read, outcome }, fingerprint(read), nodesOf(read).length);
    return outcome;
  }
}

const nodesIn = (tree: Tree): Array<Tree> => layOut(tree).map((spot) => spot.tree);

/** What to put in the place of `own` so that it reads as `other` does, if the two are alike. */
function borrow(own: Tree, other: Tree): Tree | undefined {
  const [mine, theirs] = [scalarOf(own), scalarOf(other)];
  if (mine && theirs) return mine.treeOf(theirs.value);
  const isAlike = own.kind === other.kind && own.range?.max === other.range?.max &&
    (own.kind !== undefined || own.children.length === other.children.length);
  return isAlike ? other : undefined;
}

/** A constant is not "any value". */
function hasOtherValues({ entry: { variable }, spots }: Freed): boolean {
  const own = fingerprint(variable.drawn.tree);
  for (let round = 0; round < ROUNDS; round++) {
    const varied = variable.vary(spots, round);
    if (varied === undefined || fingerprint(varied.tree) !== own) return varied !== undefined;
  }
  return false;
}
