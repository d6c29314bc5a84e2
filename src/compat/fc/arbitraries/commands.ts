/** Model-based tests: a list of commands, run against a model and the real system. @module */
import { refuse } from "../../../usage.ts";
import { escapeText } from "../../../value/escape.ts";
import { cloneMethod } from "../../shrink_paths.ts";
import { type Arbitrary, cloneIfNeeded, type Source } from "../arbitrary.ts";
import type { SizeForArbitrary } from "../sizes.ts";
import { oneof } from "./choices.ts";
import { array, tuple } from "./collections.ts";
import type { Scheduler } from "./scheduler.ts";
import { described, perRun } from "./stateful.ts";

/** A step, which runs only if `check` allows it. */
export interface ICommand<Model extends object, Real, Result, CheckAsync extends boolean = false> {
  check(model: Readonly<Model>): CheckAsync extends false ? boolean : Promise<boolean>;
  run(model: Model, real: Real): Result;
  toString(): string;
}

/** A synchronous step. */
export interface Command<Model extends object, Real> extends ICommand<Model, Real, void> {}

/** An asynchronous step. */
export interface AsyncCommand<Model extends object, Real, CheckAsync extends boolean = false>
  extends ICommand<Model, Real, Promise<void>, CheckAsync> {}

/** The constraints of `commands`, spelled as fast-check spells them. `replayPath` is refused. */
export interface CommandsContraints {
  maxCommands?: number;
  size?: SizeForArbitrary;
  disableReplayLog?: boolean;
  replayPath?: string;
}

type AnyCommand = ICommand<object, unknown, unknown, boolean>;

/** The commands, which print as those that ran. */
function tracked(all: ReadonlyArray<AnyCommand>): Iterable<AnyCommand> {
  const ran: Array<AnyCommand> = [];
  const steps = all.map((cmd) => ({
    cmd,
    check: (model: object) => cmd.check(model),
    run: (model: object, real: unknown) => (ran.push(cmd), cmd.run(model, real)),
    toString: () => String(cmd),
  }));
  const iterable = {
    [Symbol.iterator]: () => steps.values(),
    [cloneMethod]: () => tracked(all.map(cloneIfNeeded)),
  };
  return described(iterable, (print) =>
    ran.map((cmd) => {
      const text = String(cmd);
      return text === "[object Object]" ? print(cmd) : escapeText(text);
    }).join(","));
}

/** A list of commands for a model runner. It shrinks by dropping commands, and inside each. */
export function commands<Model extends object, Real, CheckAsync extends boolean>(
  sources: ReadonlyArray<Source<AsyncCommand<Model, Real, CheckAsync>>>,
  constraints?: CommandsContraints,
): Arbitrary<Iterable<AsyncCommand<Model, Real, CheckAsync>>>;
export function commands<Model extends object, Real>(
  sources: ReadonlyArray<Source<Command<Model, Real>>>,
  constraints?: CommandsContraints,
): Arbitrary<Iterable<Command<Model, Real>>>;
export function commands(
  sources: ReadonlyArray<Source<AnyCommand>>,
  { maxCommands, size, replayPath }: CommandsContraints = {},
): Arbitrary<Iterable<AnyCommand>> {
  if (replayPath) {
    refuse("fc.commands", "replayPath", "left out, since only fast-check can read it", replayPath);
  }
  const lists = array(oneof(...sources), { maxLength: maxCommands, size });
  return tuple(lists, perRun(() => undefined)).map(([all]) => tracked(all));
}

/** Makes the model and the real system. */
export type ModelRunSetup<Model, Real> = () => { model: Model; real: Real };

/** Makes the model and the real system asynchronously. */
export type ModelRunAsyncSetup<Model, Real> = () => Promise<{ model: Model; real: Real }>;

type AnySetup<Model, Real> = ModelRunSetup<Model, Real> | ModelRunAsyncSetup<Model, Real>;

/** Runs each command that the model allows. */
export function modelRun<Model extends object, Real, Initial extends Model>(
  setup: ModelRunSetup<Initial, Real>,
  commands: Iterable<Command<Model, Real>>,
): void {
  const { model, real } = setup();
  for (const command of commands) if (command.check(model)) command.run(model, real);
}

/** As {@link modelRun}, but it waits for each command. */
export async function asyncModelRun<
  Model extends object,
  Real,
  CheckAsync extends boolean,
  Initial extends Model,
>(
  setup: AnySetup<Initial, Real>,
  commands: Iterable<AsyncCommand<Model, Real, CheckAsync>>,
): Promise<void> {
  const { model, real } = await setup();
  for (const command of commands) if (await command.check(model)) await command.run(model, real);
}

/** As {@link asyncModelRun}, but other tasks of the scheduler may run between the steps. */
export async function scheduledModelRun<
  Model extends object,
  Real,
  CheckAsync extends boolean,
  Initial extends Model,
>(
  scheduler: Scheduler,
  setup: AnySetup<Initial, Real>,
  commands: Iterable<AsyncCommand<Model, Real, CheckAsync>>,
): Promise<void> {
  /** A sequence tells only that it failed, so the step's own promise carries its error. */
  const step = <T>(label: string, work: () => T): Promise<Awaited<T>> =>
    new Promise((resolve, reject) => {
      const builder = async (): Promise<void> => resolve(await work());
      scheduler.scheduleSequence([{ label, builder: () => builder().catch(reject) }]);
    });
  async function runAll(): Promise<void> {
    const { model, real } = await setup();
    for (const command of commands) {
      if (!await step(`check@${command}`, () => command.check(model))) continue;
      await step(`run@${command}`, () => command.run(model, real));
    }
  }
  await scheduler.waitFor(runAll());
  await scheduler.waitAll();
}
