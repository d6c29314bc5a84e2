/** Runs the steps of a counterexample that was pasted into `examples` or `from`. @module */
import { GaveUp } from "../gen/runtime/step.ts";
import type { RunningCase } from "../property/run/case.ts";
import type { Cursor } from "../tree/cursor.ts";
import { Misuse } from "../usage.ts";
import { quote } from "../value/escape.ts";
import { makeKeyOf } from "../value/key.ts";
import { print } from "../value/print.ts";
import { isObject } from "../value/properties.ts";
import { snapshot } from "../value/snapshot.ts";
import { Call, type MachineStep } from "./call.ts";
import { type CallSource, type DrawState, isEnabled } from "./chooser.ts";
import type { Definition } from "./definition.ts";
import { objectsIn } from "./parallel/model_key.ts";

/** Takes the next value of the example that the case runs, if it has one left. */
export function takeGiven(t: RunningCase): { readonly value: unknown } | undefined {
  return t.witness?.given.length ? { value: t.witness.given.shift() } : undefined;
}

/** Ends the check, because an example is not a counterexample of this machine. */
export function refuseExample(expected: string, value: unknown): never {
  throw new Misuse(`A machine's example must have ${expected}, but it has ${print(value)}`);
}

/** The calls that a list of steps names. */
export class GivenCalls implements CallSource {
  private readonly steps: ReadonlyArray<MachineStep>;
  private taken = 0;

  /** `earlier` are the calls whose outputs may be handles. It grows while the steps run. */
  constructor(
    steps: unknown,
    private readonly definition: Definition,
    private readonly cursor: Cursor,
    private readonly earlier: ReadonlyArray<Call>,
  ) {
    if (!Array.isArray(steps)) refuseExample("an array of steps", steps);
    const names = definition.commands.map(({ name }) => name);
    for (const step of this.steps = steps) {
      if (names.includes(step?.command)) continue;
      refuseExample(`steps { command, input } of the commands ${print(names)}`, step);
    }
  }

  get remaining(): number {
    return this.steps.length - this.taken;
  }

  draw({ t, model }: DrawState): Call {
    const step = this.steps[this.taken++];
    const command = this.definition.commands.find(({ name }) => name === step.command)!;
    if (!isEnabled(command, model)) {
      throw new GaveUp(`the \`when\` of step ${this.taken}, ${quote(command.name)}, was false`);
    }
    const input = this.handleFor(step, model) ?? snapshot(step.input);
    return new Call(command, input, this.cursor.next(), t);
  }

  keep(drawn: unknown): Call {
    return drawn as Call;
  }

  end(): void {}

  /**
   * A handle in a counterexample is a copy, or belongs to an earlier system. It stands for the output
   * of the step that it names, or else for an equal object that an output put in the model.
   */
  private handleFor({ input, outputOf }: MachineStep, model: unknown): unknown {
    if (outputOf !== undefined) {
      const source = this.earlier[outputOf - 1];
      return source
        ? source.output
        : refuseExample("an earlier step's number as outputOf", outputOf);
    }
    if (!isObject(input)) return undefined;
    const [keyOf, outputs] = [makeKeyOf(), objectsIn(this.earlier.map(({ output }) => output))];
    const key = keyOf(input);
    return [...objectsIn(model)].find((part) => outputs.has(part) && keyOf(part) === key);
  }
}
