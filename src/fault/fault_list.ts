/**
 * The faults of a case are one list, with an entry for each call in the order of calling, and 0 for
 * no fault. Lowering an entry removes a fault. Deleting it also removes the retry that it caused.
 * A list for each fiber would not allow that, since `Effect.timeout` forks one for every attempt.
 * @module
 */
import { activityOf } from "../decisions/code_names.ts";
import { Decision, DecisionList, decisionsAt, mayBeReported } from "../decisions/decisions.ts";
import { withSpanName } from "../decisions/position.ts";
import { type AnyFiber, spanOf } from "../effect_runtime/scheduling/fibers.ts";
import { sourceHashOf } from "../effect_runtime/scheduling/primitives.ts";
import type { Rng } from "../picking/rng.ts";
import { caseOf, type RunningCase } from "../property/run/case.ts";
import { Misuse } from "../usage.ts";
import { counted } from "../report/text.ts";
import type { Cursor } from "../tree/cursor.ts";
import { escapeLine } from "../value/escape.ts";
import { print } from "../value/print.ts";

/** The most calls of one case that can get a fault, and the most faults that a report lists. */
const [MAX_CALLS, MAX_LISTED] = [1_000_000, 20];

const lengths = new Decision(MAX_CALLS);

/** An entry that says only whether there is a fault. */
export const hasFault: Decision = new Decision(1);

/** The entry of one call. */
export interface FaultSlot {
  /** Its node of the tree. */
  readonly cursor: Cursor;
  /** Present if the call is to get a new fault, whose details are then picked with it. */
  readonly rng: Rng | undefined;
  /** Whether a token may be made of the tree. */
  readonly isFinal: boolean;
  /** Tells the report what happened to the call. */
  readonly note: (describe: () => string) => void;
}

/**
 * Decides whether a call gets a new fault. `site` stands for the code that is called. A fault that
 * `mayMiss`, because it has yet to find its moment in the call, is tried more often.
 */
type FaultPicker = (site: number, mayMiss: boolean) => boolean;

/** The chance that a fault is followed by another. It is below 1, so that every retry loop ends. */
const REPEAT_CHANCES = [0, 0, 0.5, 0.75, 0.9];

/** Picks the rates of one case. A burst of faults stays at its site, whatever else is called. */
function makeFaultPicker(rng: Rng): FaultPicker {
  const repeatChance = rng.among(REPEAT_CHANCES);
  // A falling chance lets a site that is called often succeed, so that later code is reached.
  const falls = rng.chance(0.5);
  const firstChance = 2 ** -(falls ? 3 * rng.fraction() : 1 + 6 * rng.fraction());
  const sites = new Map<number, { calls: number; isDown: boolean }>();
  return (key, mayMiss) => {
    const site = sites.get(key) ?? { calls: 0, isDown: false };
    sites.set(key, site);
    const chance = falls ? firstChance / ++site.calls : firstChance;
    return site.isDown = (site.isDown && rng.chance(repeatChance)) ||
      rng.chance(mayMiss ? chance ** 0.25 : chance);
  };
}

/** The faults of one case. */
class FaultList {
  /** How many points all calls of `Fault.interruptEverywhere` have passed. */
  points = 0;
  private readonly entries: DecisionList;
  private readonly rng: Rng;
  private readonly picks: FaultPicker | undefined;
  private readonly lines: Array<() => string> = [];
  private calls = 0;
  private faults = 0;

  constructor(private readonly t: RunningCase) {
    const cursor = decisionsAt(t.cursor.entry("faults"), t);
    this.entries = new DecisionList(cursor, lengths);
    this.rng = cursor.picker.rng;
    this.picks = this.entries.fresh ? makeFaultPicker(this.rng) : undefined;
    if (mayBeReported(t)) t.attach({ title: "Faults", text: () => this.describe() });
  }

  /** The entry of the next call. Calls beyond the end of the list have none, and get no fault. */
  next(site: number, activity: () => string, mayMiss = false): FaultSlot | undefined {
    const call = ++this.calls;
    if (!this.entries.hasNext) return undefined;
    return {
      cursor: this.entries.next(),
      rng: this.picks?.(site, mayMiss) ? this.rng : undefined,
      isFinal: !this.t.isShrinking,
      note: (describe) => {
        if (++this.faults > MAX_LISTED) return;
        this.lines.push(() => `call ${call}${activity() && `, in ${activity()},`} ${describe()}`);
      },
    };
  }

  private describe(): string {
    const { faults, calls, lines } = this;
    if (faults === 0) return "";
    return [
      `${counted(faults, "fault")} in ${counted(calls, "call")}`,
      ...lines.map((line) => line()),
      ...faults > MAX_LISTED ? [`and ${counted(faults - MAX_LISTED, "more fault")}`] : [],
    ].join("\n");
  }
}

const lists = new WeakMap<RunningCase, FaultList>();

/** The one list of faults of a case. */
export function faultListOf(t: RunningCase): FaultList {
  if (!lists.has(t)) lists.set(t, new FaultList(t));
  return lists.get(t)!;
}

/** The case that the fiber runs in. A fault outside any case is a mistake. */
export function caseOfFault(where: string, fiber: AnyFiber): RunningCase {
  const t = caseOf(fiber);
  if (t === undefined) throw new Misuse(`${where} must run in an Effect that a check runs`);
  return t;
}

/** The entry for `fiber`, which is about to run `effect`. */
export function nextFaultSlot(
  where: string,
  fiber: AnyFiber,
  effect: object,
  mayMiss = false,
): FaultSlot | undefined {
  const [t, span] = [caseOfFault(where, fiber), spanOf(fiber)];
  const site = withSpanName(sourceHashOf(effect), fiber);
  return faultListOf(t).next(site, () => activityOf(span), mayMiss);
}

/** A value as one line of a report. */
export const printOnOneLine = (value: unknown): string =>
  escapeLine(print(value).replace(/\n\s*/g, " "));
