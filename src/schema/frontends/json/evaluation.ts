/**
 * Which parts of a value Ajv takes for evaluated, when it applies `unevaluatedItems` or
 * `unevaluatedProperties`. It departs from the specification in three ways:
 *
 * 1. It works out what is evaluated while it compiles, until it meets an option or a branch. From
 *    there on it uses a variable, which it first sets only if that option holds. If the option
 *    fails, all that was evaluated before it is forgotten.
 * 2. That variable holds a number of items, so "all items" in it is read as 1.
 * 3. It skips an `if` without `then` and `else`, and a `contains` that cannot reject an item. Any
 *    other `contains` evaluates all items, and a condition that fails evaluates like one that holds.
 * @module
 */
import { type Choice, closure, type Schemas, type Subschema } from "./subschema.ts";

/** The two keywords that apply to what no other keyword has evaluated. */
export type UnevaluatedKeyword = "unevaluatedItems" | "unevaluatedProperties";

/** What Ajv has noted as evaluated. */
export interface Evaluation {
  /** The schemas whose own keywords count. */
  readonly schemas: Schemas;
  /** Whether one of them evaluates every part. */
  readonly isComplete: boolean;
  /** Whether it is kept in a variable, because it depends on the value. */
  readonly isVariable: boolean;
}

const NOTHING: Evaluation = { schemas: [], isComplete: false, isVariable: false };

/** What Ajv has evaluated when it comes to the keyword of `owner`. `holds` judges the options. */
export function evaluatedByAjv(
  owner: Subschema,
  keyword: UnevaluatedKeyword,
  holds: (option: Subschema, choice: Choice) => boolean,
): Evaluation {
  const known = new Map<Subschema, Evaluation>();
  return evaluationOf(owner);

  function evaluationOf(schema: Subschema): Evaluation {
    if (!known.has(schema)) known.set(schema, inKeywordOrder(schema));
    return known.get(schema)!;
  }

  function inKeywordOrder(schema: Subschema): Evaluation {
    const own = ownEvaluation(schema, keyword, schema !== owner && schema[keyword] !== undefined);
    if (own.isComplete) return own;
    let sum = NOTHING;
    const add = (part: Subschema) => sum = merged(sum, evaluationOf(part));
    const addIf = (isMet: boolean, part: Subschema) =>
      sum = mergedIf(isMet, sum, evaluationOf(part));
    const choices = (name: Choice["keyword"]) => schema.choices.filter((c) => c.keyword === name);
    const addOptions = (choice: Choice, options = choice.options) =>
      options.forEach((option) => addIf(holds(option, choice), option));

    schema.references.forEach(add);
    for (const choice of [...choices("anyOf"), ...choices("oneOf")]) addOptions(choice);
    schema.all.filter((part) => !schema.references.includes(part)).forEach(add);
    for (const choice of choices("if")) {
      const branches = choice.options.flatMap((option) =>
        option.all.filter((part) => part !== choice.test && !isTrivial(part))
          .map((part) => ({ option, part }))
      );
      if (branches.length > 0) add(choice.test!);
      for (const { option, part } of branches) addIf(holds(option, choice), part);
    }
    sum = merged(sum, own);
    if (keyword === "unevaluatedItems") return sum;
    for (const choice of choices("dependencies")) addOptions(choice, choice.options.slice(1));
    return sum;
  }
}

/** The most items that Ajv accepts after this evaluation, whatever the items are. */
export const maxItemsAfter = ({ isComplete, isVariable }: Evaluation): number =>
  isComplete && isVariable ? 1 : Infinity;

/** Whether Ajv, by the first two departures, rejects values that are valid by the specification. */
export function isTooStrict(owner: Subschema, keyword: UnevaluatedKeyword): boolean {
  const [least, most] = [false, true].map((holds) => evaluatedByAjv(owner, keyword, () => holds));
  const isForgotten = (schema: Subschema) =>
    ownEvaluation(schema, keyword, false) !== NOTHING && !least.schemas.includes(schema);
  return (!least.isComplete && closure([owner]).some(isForgotten)) ||
    (keyword === "unevaluatedItems" && maxItemsAfter(most) < Infinity);
}

/** Ajv skips `contains` if the array ends before the first position of the tuple that it tests. */
export const endsAtTuple = ({ prefix }: Subschema, array: ReadonlyArray<unknown>): boolean =>
  array.length <= prefix.findIndex((part) => !isTrivial(part));

/** Whether the schema has no keyword that Ajv would compile. */
const isTrivial = (schema: Subschema): boolean =>
  !closure([schema]).some((one) =>
    one.isDemanding || one.unevaluatedItems || one.unevaluatedProperties
  );

function ownEvaluation(schema: Subschema, keyword: UnevaluatedKeyword, isCovered: boolean) {
  const { prefix, items, contains, properties, patterns, additional } = schema;
  const isArray = keyword === "unevaluatedItems";
  const searches = contains !== undefined && !isTrivial(contains.schema) &&
    (contains.min > 0 || contains.max < Infinity);
  const isComplete = isCovered || (isArray ? items !== undefined || searches : !!additional);
  const count = isArray ? prefix.length : properties.size + patterns.length;
  if (!isComplete && count === 0) return NOTHING;
  const isVariable = !isComplete && !isArray && patterns.length > 0;
  return { schemas: [schema], isComplete, isVariable };
}

const isSettled = ({ isComplete, isVariable }: Evaluation) => isComplete && !isVariable;

const merged = (sum: Evaluation, part: Evaluation): Evaluation =>
  isSettled(sum) ? sum : {
    schemas: [...new Set([...sum.schemas, ...part.schemas])],
    isComplete: sum.isComplete || part.isComplete,
    isVariable: sum.isVariable || part.isVariable,
  };

function mergedIf(isMet: boolean, sum: Evaluation, part: Evaluation): Evaluation {
  if (isSettled(sum) || (part.schemas.length === 0 && !part.isVariable)) return sum;
  if (isMet) return { ...merged(sum, part), isVariable: true };
  if (sum.isVariable) return sum;
  // Ajv goes on with the failed option's own variable, which may or may not have been set.
  return { ...NOTHING, isVariable: true, isComplete: part.isVariable && part.isComplete };
}
