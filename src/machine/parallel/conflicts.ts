/**
 * Picks the commands and inputs of a fresh case so that its calls conflict. Each way to do that is
 * left out of some cases, so that a bug which it would hide is still found. A command with a `next`
 * is taken to write, and one with only a `check` to read.
 * @module
 */
import { Picker } from "../../picking/picker.ts";
import type { Rng } from "../../picking/rng.ts";
import { pickByWeight } from "../chooser.ts";
import type { NamedCommand } from "../definition.ts";
import { SharedInputs } from "./shared_inputs.ts";

/** The share of cases or of calls that use each way. */
const SHARES = {
  sharedInputs: 0.9,
  /** The branches have only a few commands, which take the same kind of key. */
  focus: 0.85,
  /** A related command joins the two that a focus always has. */
  extraCommand: 0.45,
  /** Reads and other commands have their places in a branch. */
  roles: 0.85,
  writingPrefix: 0.5,
  /** Only the first call of a branch may write, so that no later write covers up the damage. */
  inspection: 0.55,
  /** A read follows a command that is not one, and the other way round. */
  alternation: 0.5,
};

type Commands = ReadonlyArray<NamedCommand>;

const writes = ({ next }: NamedCommand): boolean => next !== undefined;
const reads = ({ next, check }: NamedCommand): boolean => !next && check !== undefined;

/** The ranges that each input reads. A guarded input is not drawn, since it may need its guard. */
function rangesOf(commands: Commands, model: unknown, inputs: SharedInputs, rng: Rng) {
  const picker = new Picker(rng.bits());
  return new Map(commands.map((command) => {
    const { input, when } = command;
    return [command, input && !when ? inputs.rangesOf(() => input(model), picker) : []];
  }));
}

/** Inputs with a range in common may name one thing. A command with none may touch anything. */
const mayMeet = (ours: Array<string> = [], theirs: Array<string> = []): boolean =>
  ours.length === 0 || theirs.length === 0 || ours.some((range) => theirs.includes(range));

/** The preferences of one case. */
export class Conflicts {
  /** Set if the inputs of the case share their samples. */
  readonly inputs: SharedInputs | undefined;
  /** The commands that the prefix takes, where one of them can run. */
  readonly prefix: Commands;
  /** The same for the branches. */
  private readonly focus: Commands;
  /** The commands that may meet those of the focus. */
  private readonly related: Commands;
  private readonly hasRoles: boolean;
  private readonly inspects: boolean;

  constructor(commands: Commands, model: unknown, rng: Rng) {
    const inputs = this.inputs = rng.chance(SHARES.sharedInputs) ? new SharedInputs() : undefined;
    const ranges = inputs && rangesOf(commands, model, inputs, rng);
    const pick = (some: Commands): NamedCommand =>
      some.length > 0 ? some[pickByWeight(some.map(({ weight }) => weight), rng)] : pick(commands);
    this.focus = this.related = commands;
    if (rng.chance(SHARES.focus)) {
      const writer = pick(commands.filter(writes));
      this.related = commands.filter((one) => mayMeet(ranges?.get(writer), ranges?.get(one)));
      const observer = pick(this.related.filter((one) => one.check && one !== writer));
      const extras = this.related.filter(() => rng.chance(SHARES.extraCommand));
      this.focus = [writer, observer, ...extras];
    }
    inputs?.takeAsKeys(this.related.filter(reads).flatMap((one) => ranges!.get(one)!));
    this.hasRoles = rng.chance(SHARES.roles);
    this.inspects = this.hasRoles && rng.chance(SHARES.inspection);
    const isWriting = this.hasRoles && rng.chance(SHARES.writingPrefix);
    this.prefix = isWriting ? this.related.filter(writes) : this.related;
  }

  /** The commands that a branch takes after `last`. A race shows only when its result is read. */
  after(last: NamedCommand | undefined, isFinal: boolean, rng: Rng): Commands {
    const { focus, related } = this;
    const orFocus = (some: Commands) => some.length > 0 ? some : focus;
    if (!this.hasRoles) return focus;
    const alternates = rng.chance(SHARES.alternation);
    if (last === undefined) return alternates ? orFocus(focus.filter(writes)) : focus;
    const readers = orFocus(focus.filter(reads));
    if (isFinal || (!reads(last) && (alternates || this.inspects))) return readers;
    if (!this.inspects) return alternates ? orFocus(focus.filter((one) => !reads(one))) : focus;
    // A command that neither writes nor reads, such as an eviction, may bring the damage to light.
    const others = related.filter((one) => !writes(one) && !reads(one));
    return others.length > 0 ? others : readers;
  }
}
