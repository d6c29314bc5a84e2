/** Turns a shape into a generator. @module */
import { identity } from "effect/Function";
import { boolean, elements, weighted } from "../../gen/choice.ts";
import { constant, type Gen, make, reversibleMap } from "../../gen/core.ts";
import { parse } from "../../gen/runtime/parse.ts";
import { GaveUp, whenDone } from "../../gen/runtime/step.ts";
import { anything } from "../../gen/values.ts";
import { type Checks, passing } from "../checks.ts";
import type { Compile, Shape } from "../shape.ts";
import { type Memo, Site } from "../site.ts";
import { arrays } from "./arrays.ts";
import { converted } from "./conversion.ts";
import { fallback } from "./fallback.ts";
import { numbers } from "./numbers.ts";
import { objects } from "./objects.ts";
import { symbols, templates } from "./primitives.ts";
import { bigints, dates, durations } from "./quantities.ts";
import { strings } from "./strings.ts";
import { firstUntilRejected, union, withoutWarnings } from "./unions.ts";

/** Below this depth, a shape that can wait is compiled after the shapes around it. */
const EAGER_DEPTH = 64;

/** How many generators of `onDemand` shapes are kept. There can be exponentially many. */
const MAX_KEPT = 4096;

/** Compiling a shape that then gives up costs about as much as this many rejected values. */
const WASTED_BUILD = 100;

/** The generator of a whole schema. `where` is the public function, for messages. */
export const generatorOf = (where: string, shape: Shape): Gen<unknown> =>
  new Compiler(where).root(shape);

/** Compiles shapes, and remembers the generators of the shared ones. */
export class Compiler {
  private readonly memo: Memo<Shape> = new Map();
  private kept = 0;

  constructor(readonly where: string) {}

  /** The generator of a shape whose path is `$`. */
  root(shape: Shape): Gen<unknown> {
    return Site.root(this.where, (site) => this.compile(shape, site));
  }

  private readonly compile: Compile = (shape, site, outer = []) => {
    const checks = shape.checks === undefined ? outer : [...shape.checks, ...outer];
    if (shape.kind === "union") {
      const copies = shape.members.length === 1 ? 1 : 0;
      const gens = shape.members.map((one) => this.compile(one, site.at("", copies), checks));
      const { weights, prefersFirst } = shape;
      if (prefersFirst) return firstUntilRejected(gens);
      if (weights === undefined) return union(gens, site);
      return weighted(...gens.map((gen, i) => [weights[i], gen] as const));
    }
    if (shape.kind !== "shared") return passing(this.build(shape, checks, site), checks, site);
    if (checks.length > 0) return this.compile(shape.get(), site, checks);
    const build = (at: Site) => this.compile(shape.get(), at);
    const waits = shape.canWait && site.depth > EAGER_DEPTH;
    return site.shared(this.memo, shape, () => waits ? site.suspended(build) : build(site));
  };

  /** Values that are likely to pass the checks. */
  private build(
    shape: Exclude<Shape, { kind: "union" | "shared" }>,
    checks: Checks,
    site: Site,
  ): Gen<unknown> {
    const { compile } = this;
    switch (shape.kind) {
      case "never":
        return site.nothing(shape.reason ?? "the schema allows no value");
      case "unsupported":
        return site.refuse(shape.reason);
      case "unknown":
        return anything();
      case "literal":
        return constant(shape.value);
      case "listed":
        return reversibleMap(elements(shape.values), copyOfJson, identity);
      case "boolean":
        return boolean();
      case "number":
        // Adding 0 turns -0 into 0.
        return shape.noNegativeZero
          ? reversibleMap(numbers(checks, site), (x) => x + 0, identity)
          : numbers(checks, site);
      case "bigint":
        return bigints(checks, site);
      case "string":
        return strings(checks, site);
      case "symbol":
        return symbols();
      case "date":
        return dates(checks, site);
      case "duration":
        return durations(checks, site);
      case "template":
        return templates(shape.parts.map((part) => compile(part, site.at(""))));
      case "array":
        return arrays(shape, checks, site, compile);
      case "object":
        return objects(shape, checks, site, compile);
      case "filtered":
        return compile(shape.from, site);
      case "mapped":
        // Only a value that the function leaves as it is can be inverted.
        return reversibleMap(compile(shape.from, site) as Gen<never>, shape.map, identity);
      case "converted":
        return converted(compile(shape.from, site.at("", 1)), shape, site);
      case "fallback": {
        let built: Gen<unknown> | undefined;
        const build = () => built ??= site.afresh((later) => compile(shape.otherwise(), later));
        const otherwise = make((cursor) => parse(build(), cursor), function* (value) {
          return yield { gen: build(), value };
        });
        return fallback(compile(shape.first, site), withoutWarnings(otherwise), shape, site);
      }
      case "custom":
        return shape.build(checks, site, compile);
      case "recursive":
        return site.suspended((later) => compile(shape.get(), later));
      case "onDemand":
        return this.onDemand(() => site.afresh((later) => compile(shape.get(), later)));
    }
  }

  private onDemand(build: () => Gen<unknown>): Gen<unknown> {
    let kept: Gen<unknown> | undefined;
    return make((cursor) => {
      const gen = kept ?? build();
      if (kept === undefined && this.kept++ < MAX_KEPT) kept = gen;
      return whenDone(parse(gen, cursor), (done) => {
        if (done instanceof GaveUp) cursor.budget.waste += WASTED_BUILD;
        return done;
      });
    }, function* (value) {
      return yield { gen: kept ?? build(), value };
    });
  }
}

const copyOfJson = (value: unknown): unknown =>
  typeof value === "object" ? JSON.parse(JSON.stringify(value)) : value;
