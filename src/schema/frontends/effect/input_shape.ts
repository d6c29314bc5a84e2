/** The inputs that an `effect/Schema` decodes, and the rules that they follow. @module */
import * as Effect from "effect/Effect";
import * as Schema from "effect/Schema";
import * as SchemaAST from "effect/SchemaAST";
import * as SchemaIssue from "effect/SchemaIssue";
import * as SchemaParser from "effect/SchemaParser";
import * as Exit from "effect/Exit";
import * as Cause from "effect/Cause";
import { choose } from "../../../gen/choice.ts";
import { print } from "../../../value/print.ts";
import type { Judge } from "../../invalid/invalid_values.ts";
import { anyOf, type Shape, translator, withRules } from "../../shape.ts";
import { parsed } from "./conversion.ts";
import { Reader, shapeOfSide } from "./to_shape.ts";

type Node = SchemaAST.AST;

const codecOf = (ast: Node) => Schema.make<Schema.Codec<unknown>>(ast);

/**
 * Valid values, encoded. Where that gives none, as with a one-way transformation, values of the
 * encoded side that decode.
 */
export function encodedShape(ast: Node): Shape {
  const encode = SchemaParser.encodeUnknownEffect(codecOf(ast));
  const decode = SchemaParser.decodeUnknownEffect(codecOf(ast));
  const ifDecodes = (input: unknown) => Effect.mapEager(decode(input), () => input);
  const ways = [
    [SchemaAST.toType, (value: unknown) => Effect.flatMapEager(encode(value), ifDecodes)],
    [SchemaAST.toEncoded, ifDecodes],
  ] as const;
  return {
    kind: "custom",
    build(_, site, compile) {
      const refusals: Array<unknown> = [];
      const gens = ways.flatMap(([side, convert]) => {
        try {
          return [
            compile(parsed(shapeOfSide(ast, side), convert, "no input was found"), site.at("")),
          ];
        } catch (error) {
          // One side may hold a type that cannot be built, and the other not.
          return refusals.push(error), [];
        }
      });
      if (gens.length === 0) throw refusals[0];
      return choose(gens, { pick: () => 0 });
    },
  };
}

/** The shape of a schema's inputs, with the rules of both sides of each transformation. */
export const inputShape = (ast: Node): Shape => new InputReader().shapeOf(ast);

class InputReader extends Reader {
  override readonly shapeOf: (ast: Node) => Shape = translator((ast: Node) => {
    if (ast._tag === "Suspend" && ast.encoding === undefined) return this.translate(ast);
    if (SchemaAST.toType(ast) === ast) return this.translate(ast);
    // A check on the type side is broken there, and the value is then encoded without checks.
    const encode = SchemaParser.encodeUnknownEffect(codecOf(ast), { disableChecks: true });
    const link = ast.encoding?.at(-1);
    let rules: Shape | undefined;
    return withRules(encodedShape(ast), () =>
      rules ??= {
        ...anyOf([
          link ? this.shapeOf(link.to) : this.unchecked(ast),
          ...link || ast.checks ? [parsed(shapeOfSide(ast, SchemaAST.toType), encode, "")] : [],
        ].map((member): Shape => ({ kind: "union", members: [member] }))),
        // Input that has the encoded shape may still fail to decode.
        breaches: () => link ? [shapeOfSide(ast, SchemaAST.toEncoded)] : [],
      });
  });

  protected override isOptional(ast: Node): boolean {
    return SchemaAST.isOptional(SchemaAST.toEncoded(ast));
  }
}

/** In how many places a value is wrong. A union whose members all object counts as one. */
function placesOf(issue: SchemaIssue.Issue): number {
  if (issue._tag === "Pointer" || issue._tag === "Encoding") return placesOf(issue.issue);
  if (issue._tag === "AnyOf") {
    return Math.min(...issue.issues.map(placesOf), issue.issues.length ? Infinity : 1);
  }
  if (issue._tag !== "Composite") return 1;
  const inner = issue.issues.filter(({ _tag }) => _tag !== "Filter");
  return Math.max(inner.reduce((sum, one) => sum + placesOf(one), 0), 1);
}

/** Names the rule that a value breaks, if it is wrong in one place and is not of the `Type` either. */
export function effectJudge(ast: Node): Judge {
  const decode = SchemaParser.decodeUnknownExit(codecOf(ast), { errors: "all" });
  const [isType, format] = [Schema.is(codecOf(ast)), SchemaIssue.makeFormatterStandardSchemaV1()];
  return (value) => {
    const exit = decode(value);
    const issue = Exit.isFailure(exit) && Cause.squash(exit.cause);
    if (!SchemaIssue.isIssue(issue) || placesOf(issue) > 1 || isType(value)) return undefined;
    const [{ path = [], message }] = format(issue).issues;
    return { path: path as ReadonlyArray<PropertyKey>, rule: `the rule ${print(message)}` };
  };
}
