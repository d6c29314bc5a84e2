/**
 * The faults of a case are one list, with an entry for each call in the order of calling, and 0 for
 * no fault. Lowering an entry takes a fault away; deleting it also takes away the retry that it
 * caused. A list for each fiber would not do, since `Effect.timeout` forks one for every attempt.
 * @module
 */
import type * as Effect from "effect/Effect";
import { caseOf, type RunningCase } from "../property/run/case.ts";
import { Misuse } from "../property/run/verdict.ts";
import { counted } from "../report/text.ts";
import type { Cursor } from "../tree/cursor.ts";
import type { Dice } from "../picking/dice.ts";
import { Decision, DecisionList } from "../decisions/decisions.ts";
import { activityOf } from "../decisions/spans.ts";
import { type AnyFiber, codeOf, inSpan } from "../decisions/trail.ts";

/** The most calls of one case that can get a fault, and the most faults that a report lists. */
const [MAX_CALLS, MAX_LISTED] = [1_000_000, 20];

const lengths = new Decision(MAX_CALLS);

/** An entry that says only whether there is a fault. */
export const strikes: Decision = new Decision(1);

/** A call that may get a fault. */
export interface Chance {
  /** Its node of the tree. */
  readonly cursor: Cursor;
  /** Given if it is to get a fresh fault, to pick the details with. */
  readonly dice: Dice | undefined;
  /** Whether a token may be made of the tree. */
  readonly isFinal: boolean;
  /** Tells the report what befell it. */
  readonly note: (describe: () => string) => void;
}

/**
 * Asked at each call, with a number that stands for the code that is called. A fault that has yet
 * to find its moment, and so may miss, is tried more often.
 */
type Weather = (site: number, mayMiss: boolean) => boolean;

/** The chance that a fault is followed by another. It is below 1, so that every retry loop ends. */
const PERSISTENCES = [0, 0, 0.5, 0.75, 0.9];

/** The weather of one case. A burst stays with its site, whatever else is called in between. */
function pickWeather(dice: Dice): Weather {
  const persistence = dice.among(PERSISTENCES);
  // A fading chance lets a site that is called often pass, so that the code after it is reached.
  const fades = dice.chance(0.5);
  const chance = 2 ** -(fades ? 3 * dice.fraction() : 1 + 6 * dice.fraction());
  const sites = new Map<number, { calls: number; isDown: boolean }>();
  return (key, mayMiss) => {
    const site = sites.get(key) ?? { calls: 0, isDown: false };
    sites.set(key, site);
    const odds = fades ? chance / ++site.calls : chance;
    return site.isDown = (site.isDown && dice.chance(persistence)) ||
      dice.chance(mayMiss ? odds ** 0.25 : odds);
  };
}

/** The faults of one case. */
class Plan {
  private readonly entries: DecisionList;
  private readonly dice: Dice;
  private readonly weather: Weather | undefined;
  private readonly lines: Array<() => string> = [];
  private calls = 0;
  private faults = 0;

  constructor(private readonly t: RunningCase) {
    const cursor = t.cursor.entry("faults");
    this.entries = new DecisionList(cursor, lengths);
    this.dice = cursor.picker.dice;
    this.weather = this.entries.fresh ? pickWeather(this.dice) : undefined;
    if (t.witness !== undefined) t.attach({ title: "Faults", text: () => this.describe() });
  }

  next({ cache: { span } }: AnyFiber, effect: object, mayMiss: boolean): Chance | undefined {
    const call = ++this.calls;
    if (!this.entries.hasNext) return undefined;
    return {
      cursor: this.entries.next(),
      dice: this.weather?.(inSpan(span, codeOf(effect)), mayMiss) ? this.dice : undefined,
      isFinal: !this.t.isShrinking,
      note: (describe) => {
        if (++this.faults > MAX_LISTED) return;
        const activity = activityOf(span);
        this.lines.push(() => `call ${call}${activity && `, in ${activity},`} ${describe()}`);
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

const plans = new WeakMap<RunningCase, Plan>();

/**
 * The chance of a fault as `fiber` is about to run `effect`. There is none beyond the list's end.
 */
export function nextChance(
  where: string,
  fiber: AnyFiber,
  effect: Effect.Effect<unknown, unknown, unknown>,
  mayMiss = false,
): Chance | undefined {
  const t = caseOf(fiber);
  if (t === undefined) throw new Misuse(`${where} must run in an Effect that a check runs`);
  if (!plans.has(t)) plans.set(t, new Plan(t));
  return plans.get(t)!.next(fiber, effect, mayMiss);
}
