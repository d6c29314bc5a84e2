/**
 * Draws lists of calls from a model that may change as they are drawn.
 *
 * A list is a node whose sample is the number of its children, and a call is a choice with a branch
 * for each command. So the ordinary passes delete calls from anywhere, and the calls that are left
 * keep their meaning.
 * @module
 */
import { byWeight } from "../gen/choice.ts";
import { draw } from "../gen/runtime/parse.ts";
import { andThen, GaveUp, Halt, type Step, whenDone } from "../gen/runtime/step.ts";
import type { RunningCase } from "../property/run/case.ts";
import type { Cursor } from "../tree/cursor.ts";
import { makeRange, type Range } from "../picking/range.ts";
import { refuse } from "../usage.ts";
import { quote } from "../value/escape.ts";
import { Call } from "./call.ts";
import { expectNoWork } from "./assertion.ts";
import type { Definition, NamedCommand } from "./machine.ts";

const disabled = new GaveUp("the machine had no command whose `when` was true");

/** What the next call depends on. */
interface DrawState {
  readonly t: RunningCase;
  readonly model: unknown;
  readonly hasStepped: boolean;
  /** Whether to pass over the commands that have a `when`. */
  readonly avoidsGuards?: boolean;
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
    const step = drawCall(this.commands[index], node.branch(index), state);
    if (step instanceof Call || node.supply !== "picked") return step;
    return this.orAnother(step, index, waste, node, state);
  }

  /** Tries the other commands, by weight, until one gives a call. */
  private orAnother(
    first: Step<Call>,
    index: number,
    waste: number,
    node: Cursor,
    state: DrawState,
  ): Step<Call> {
    const weights = this.commands.map((command) => isOffered(command, state) ? command.weight : 0);
    const judge = (done: Call | GaveUp): Step<Call> => {
      weights[index] = 0;
      if (done instanceof Call || !weights.some(Boolean)) return done;
      node.amend(index = byWeight(weights).pick(this.indexes, node.picker));
      node.budget.waste = waste;
      return whenDone(drawCall(this.commands[index], node.branch(index), state), judge);
    };
    return whenDone(first, judge);
  }
}

/** One list of calls, drawn one at a time. */
export class CallList {
  private count: number;
  private taken = 0;
  private node!: Cursor;

  constructor(private readonly chooser: Chooser, private readonly cursor: Cursor, counts: Range) {
    this.count = cursor.length(counts);
  }

  get hasNext(): boolean {
    return this.taken < this.count;
  }

  /** Begins to draw the next call. Pass the result to {@link keep}. */
  draw(state: DrawState): Step<Call> {
    this.taken++;
    return this.chooser.draw(this.node = this.cursor.next(), state);
  }

  /**
   * The call, if there is one. A fresh list ends where no command can run, and discards the case if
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
    if (!this.hasNext) return;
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
  if (!isOffered(command, state)) return disabled;
  const input = command.input && draw(command.input(state.model), branch);
  return input instanceof Halt
    ? callLater(command, input, branch, state)
    : new Call(command, input, branch, state.t);
}

// This is a separate function because a closure in `drawCall` would cost an allocation at every step.
const callLater = (
  command: NamedCommand,
  input: Step<unknown>,
  branch: Cursor,
  { t }: DrawState,
): Step<Call> => andThen(input, (value) => new Call(command, value, branch, t));
