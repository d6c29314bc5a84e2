/**
 * Draws lists of calls from a model that may change as they are drawn.
 *
 * A list is a node whose sample is the number of its children, and a call is a choice with a branch
 * for each command. So the ordinary passes delete calls from anywhere, and the calls that are left
 * keep their meaning.
 * @module
 */
import { noteLeftOut } from "../gen/runtime/filter_log.ts";
import type { AnyGen } from "../gen/core.ts";
import { draw } from "../gen/runtime/parse.ts";
import { GaveUp, Halt, type Step, whenDone } from "../gen/runtime/step.ts";
import type { RunningCase } from "../property/run/case.ts";
import type { Cursor } from "../tree/cursor.ts";
import { byWeight } from "../picking/picking.ts";
import { makeRange, type Range } from "../picking/range.ts";
import type { Rng } from "../picking/rng.ts";
import { refuse } from "../usage.ts";
import { quote } from "../value/escape.ts";
import { Call } from "./call.ts";
import { expectNoWork } from "./assertion.ts";
import type { Definition, NamedCommand } from "./definition.ts";

const disabled = new GaveUp("the machine had no command whose `when` was true");

const neverEnabled = new GaveUp("its `when` was false each time that it was picked");

/** What the next call depends on. */
export interface DrawState {
  readonly t: RunningCase;
  readonly model: unknown;
  readonly hasStepped: boolean;
  /** Whether to pass over the commands that have a `when`. */
  readonly avoidsGuards?: boolean;
  /** Wraps the drawing of each input. */
  readonly inputs?: { during<A>(draw: () => A): A } | undefined;
  /** If set, a fresh list takes another command only where none of these can run. */
  readonly preferred?: ReadonlyArray<NamedCommand> | undefined;
}

/** A list of calls that are made one at a time. */
export interface CallSource {
  /** How many calls are left to draw. */
  readonly remaining: number;
  /** Begins to draw the next call. Pass the result to `keep`. */
  draw(state: DrawState): Step<Call>;
  /** The call, if there is one. */
  keep(drawn: unknown, state: DrawState): Call | undefined;
  /** Called once, when no more calls will be drawn. */
  end(): void;
}

/** Chooses among the commands of one machine. */
export class Chooser {
  private readonly commands: ReadonlyArray<NamedCommand>;
  private readonly indexes: Range;

  constructor(where: string, { commands }: Definition) {
    this.commands = commands.filter(({ weight }) => weight > 0);
    if (this.commands.length === 0) {
      const names = commands.map(({ name }) => name);
      refuse(where, "the commands", "at least one with a weight above 0", names);
    }
    const weights = this.commands.map(({ weight }) => weight);
    this.indexes = makeRange(0, weights.length - 1, byWeight(weights));
  }

  /** Draws a call of the command that `node` names. A fresh node that cannot run picks again. */
  draw(node: Cursor, state: DrawState): Step<Call> {
    const { waste } = node.budget;
    const index = node.sample(this.indexes);
    const command = this.commands[index], branch = node.branch(index);
    const isUnwanted = state.preferred?.includes(command) === false && node.supply === "picked";
    if (isUnwanted && this.weightsOf(state)[index] === 0) {
      return this.orAnother(disabled, index, waste, node, state);
    }
    const step = drawCall(command, branch, state);
    if (step instanceof Call || node.supply !== "picked") return step;
    return this.orAnother(step, index, waste, node, state);
  }

  /** The weight of each command that may be picked now, and 0 for the rest. */
  private weightsOf(state: DrawState): Array<number> {
    const { commands } = this;
    const all = commands.map((command) => isOffered(command, state) ? command.weight : 0);
    const wanted = all.map((weight, i) => state.preferred?.includes(commands[i]) ? weight : 0);
    return wanted.some(Boolean) ? wanted : all;
  }

  /** Tries the other commands, by weight, until one gives a call. */
  private orAnother(
    first: Step<Call>,
    index: number,
    waste: number,
    node: Cursor,
    state: DrawState,
  ): Step<Call> {
    const weights = this.weightsOf(state);
    const judge = (done: Call | GaveUp): Step<Call> => {
      weights[index] = 0;
      if (done instanceof Call || !weights.some(Boolean)) return done;
      node.amend(index = pickByWeight(weights, node.picker.rng));
      node.budget.waste = waste;
      return whenDone(drawCall(this.commands[index], node.branch(index), state), judge);
    };
    return whenDone(first, judge);
  }
}

/** An index whose weight is above 0. Building a `byWeight` would cost more than a step. */
export function pickByWeight(weights: ReadonlyArray<number>, rng: Rng): number {
  let rest = rng.fraction() * weights.reduce((sum, weight) => sum + weight);
  const index = weights.findIndex((weight) => (rest -= weight) < 0);
  return index < 0 ? weights.findLastIndex(Boolean) : index;
}

/** A list of calls that is read from the tree. */
export class CallList implements CallSource {
  private count: number;
  private taken = 0;
  private node!: Cursor;

  constructor(private readonly chooser: Chooser, private readonly cursor: Cursor, counts: Range) {
    this.count = cursor.length(counts);
  }

  get remaining(): number {
    return this.count - this.taken;
  }

  draw(state: DrawState): Step<Call> {
    this.taken++;
    return this.chooser.draw(this.node = this.cursor.next(), state);
  }

  /**
   * A fresh list ends where no command can run, and discards the case if
   * none has, since that would test nothing.
   */
  keep(drawn: unknown, { hasStepped }: DrawState): Call | undefined {
    if (drawn instanceof Call) return drawn;
    // A call that shrinking has disabled is passed over. It never turns into another command.
    if (this.node.supply !== "picked" && drawn === disabled) return undefined;
    if (this.node.supply !== "picked") throw drawn;
    this.cursor.amend(this.count = --this.taken);
    if (this.taken === 0 && !hasStepped) throw drawn;
  }

  /** Calls after a failure are never drawn, and the node's sample must not count them. */
  end(): void {
    if (this.remaining <= 0) return;
    this.cursor.next();
    this.cursor.amend(this.taken);
  }
}

/** Whether the command may run on that model. */
export function isEnabled({ when, name }: NamedCommand, model: unknown): boolean {
  const answer: unknown = when === undefined || when(model);
  if (typeof answer === "object") expectNoWork(`when of ${quote(name)}`, answer);
  return Boolean(answer);
}

const isOffered = (command: NamedCommand, { avoidsGuards, model }: DrawState): boolean =>
  !(avoidsGuards && command.when) && isEnabled(command, model);

function drawCall(command: NamedCommand, branch: Cursor, state: DrawState): Step<Call> {
  if (state.avoidsGuards && command.when) return disabled;
  if (!isEnabled(command, state.model)) {
    command.guard!.gaveUp(branch.budget, neverEnabled);
    noteLeftOut(branch.budget, neverEnabled, command.title);
    return disabled;
  }
  command.guard?.gaveValue(branch.budget);
  const gen = command.input?.(state.model);
  const input = gen && (state.inputs ? drawShared(gen, branch, state) : draw(gen, branch));
  return input instanceof Halt
    ? callLater(command, input, branch, state)
    : new Call(command, input, branch, state.t);
}

// These two are separate because a closure in `drawCall` would cost an allocation at every step.
const drawShared = (gen: AnyGen, branch: Cursor, { inputs }: DrawState): Step<unknown> =>
  inputs!.during(() => draw(gen, branch));

const callLater = (
  command: NamedCommand,
  input: Step<unknown>,
  branch: Cursor,
  { t }: DrawState,
): Step<Call> =>
  whenDone(input, (done) => {
    if (!(done instanceof GaveUp)) return new Call(command, done, branch, t);
    noteLeftOut(branch.budget, done, `The input of the command ${quote(command.name)}`);
    return done;
  });
