/** Lets a Standard Schema's own validator decide which values are valid. @module */
import * as Effect from "effect/Effect";
import { print } from "../../../value/print.ts";
import type { Judge } from "../../invalid/invalid_values.ts";
import { refined, type Shape } from "../../shape.ts";
import { stepTo, type Violation } from "../../violation.ts";
import { overridden } from "../override.ts";

interface Issue {
  readonly message: string;
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
}

interface Result {
  readonly issues?: ReadonlyArray<Issue> | undefined;
}

/** A schema of any library that follows https://standardschema.dev. */
export interface StandardSchema<Input = unknown> {
  readonly "~standard": {
    readonly vendor: string;
    readonly validate: (value: unknown) => Result | Promise<Result>;
    readonly types?: { readonly input: Input } | undefined;
  };
}

/** Whether a value is a {@link StandardSchema}. */
export const isStandardSchema = (value: unknown): value is StandardSchema =>
  typeof Object(value)["~standard"]?.validate === "function";

/** Throws what a transformation throws. It is a promise only if the schema is asynchronous. */
export function validate(schema: StandardSchema, value: unknown): Result | Promise<Result> {
  const { vendor, validate } = schema["~standard"];
  if (vendor !== "zod" || !("safeParse" in schema)) return validate(value);
  // Zod's standard `validate` answers with a rejected promise when a transformation throws.
  try {
    const { error } = (schema.safeParse as (value: unknown) => { error?: Result })(value);
    return { issues: error?.issues };
  } catch (error) {
    if (!/synchronous parse/i.test(String(error)) && !waitsInside(schema, value)) throw error;
    return validate(value);
  }
}

/** Around an asynchronous transformation, Zod 4's `safeParse` fails with an error that hides the cause. */
function waitsInside(schema: object, value: unknown): boolean {
  // Zod Mini, which has no `optional` method, says so itself, and would give a promise in any case.
  if (!("_zod" in schema && "optional" in schema)) return false;
  const { run } = schema._zod as { run(payload: object, context: object): unknown };
  const result = run({ value, issues: [] }, { async: true });
  return result instanceof Promise && (result.catch(() => {}), true);
}

const isPending = (result: Result | Promise<Result>): result is Promise<Result> => "then" in result;

const pathOf = ({ path = [] }: Issue): Array<PropertyKey> =>
  Array.from(path, (step) => typeof step === "object" && step !== null ? step.key : step);

/** A shape that remembers what it was made from, so that two of them can be intersected. */
export type Validated = Shape & { readonly unvalidated?: Shape | undefined };

/** The values of `shape` that `schema` accepts. Invalid values are made from `rules`. */
export function validated(shape: Shape, schema: StandardSchema, rules = shape): Validated {
  function convert(value: unknown): Effect.Effect<unknown, unknown> {
    const settle = ({ issues }: Result) => issues ? Effect.fail(issues[0]) : Effect.succeed(value);
    const result = validate(schema, value);
    if (!isPending(result)) return settle(result);
    return Effect.flatMap(Effect.promise(() => result), settle);
  }
  function reason(error: unknown): string {
    const issue = Object(error) as Issue;
    const inside = pathOf(issue).map(stepTo).join("");
    return `the schema accepted no value that was tried (${inside && `${inside}: `}` +
      `${print(issue.message ?? error)}); give that part a generator with withGen`;
  }
  return {
    kind: "custom",
    build: (checks, site, compile) =>
      compile({ kind: "converted", from: refined(shape, checks), convert, reason }, site),
    // A refinement is broken by a value that has the right shape, and is not validated.
    rules: () => ({ kind: "union", members: [rules], breaches: () => [rules] }),
    unvalidated: shape,
  };
}

/** The shape of a schema that may have a generator of the user's own. */
export function unlessOverridden(gen: unknown, schema: StandardSchema, own: () => Shape): Shape {
  if (gen === undefined) return own();
  return {
    ...validated(overridden(gen), schema, { kind: "shared", get: own }),
    unvalidated: undefined,
  } as Validated;
}

/** Names the rule that a value breaks, if the schema has exactly one issue with it. */
export const judgeOf = (schema: StandardSchema): Judge => (value) => {
  // If a transformation throws, there is no verdict.
  try {
    const result = validate(schema, value);
    return isPending(result)
      ? Promise.resolve(result).then(onlyIssue, () => undefined)
      : onlyIssue(result);
  } catch {
    return undefined;
  }
};

const onlyIssue = ({ issues }: Result): Violation | undefined =>
  issues?.length === 1
    ? { path: pathOf(issues[0]), rule: `the rule ${print(issues[0].message)}` }
    : undefined;
