/** A place in a shape that is being compiled: its path for messages, and the limits of size. @module */
import { type Gen, make } from "../gen/core.ts";
import { sameAs } from "../gen/runtime/inverse.ts";
import { parse } from "../gen/runtime/parse.ts";
import { suspend } from "../gen/recursion.ts";
import { GaveUp, whenDone } from "../gen/runtime/step.ts";
import { MAX_WASTE } from "../picking/budget.ts";
import { UsageError } from "../usage.ts";
import { stepTo } from "./violation.ts";

/** How deep a schema may nest. Recursion does not count. */
export const MAX_NESTING = 256;

/** How many parts a schema may have. */
const MAX_PARTS = 100_000;

/** How many parts and characters a schema's smallest value may have. */
const MAX_LEAST = 2_000_000;

/** How deep, and how often, one value may recur before it counts as endless. */
const [MAX_RECURSION, MAX_UNFOLDED] = [1000, 10_000];

/**
 * Each reuse of a shape with more parts than this counts as recursion, so that values end. A schema
 * in which each definition uses the next one twice would else double its values at every level.
 */
const LARGE_PART = 100;

/** A recursive function can make new schemas for ever, so only this many are built in advance. */
const EARLY_BUILDS = 200;

/** The generator of a node. Without `gen`, it is still being built. */
interface Built {
  gen?: Gen<unknown>;
  /** How many parts its shape has. */
  weight: number;
  /** How many parts its smallest value has. */
  least: number;
}

/** The generators already built, by node. */
export type Memo<Node> = Map<Node, Built>;

/** What all sites share during one walk over a shape. */
interface Walk {
  readonly where: string;
  readonly postponed: Array<() => unknown>;
  parts: number;
  /** The parts, with a reused one counted each time. */
  weight: number;
}

/** Where a generator is being built. */
export class Site {
  /** How many parts every value here is known to have. */
  private least = 0;

  private constructor(
    private readonly walk: Walk,
    readonly path: string,
    readonly depth = 0,
    private readonly parent?: Site,
    private readonly copies = 0,
  ) {}

  /** Builds a whole schema's generator for the public function `where`. */
  static root<A>(where: string, build: (site: Site) => A): A {
    const walk: Walk = { where, postponed: [], parts: 0, weight: 0 };
    const built = build(new Site(walk, "$"));
    for (let i = 0; i < EARLY_BUILDS; i++) walk.postponed[i]?.();
    return built;
  }

  /** The site of a part that each value here holds at least `copies` times. */
  at(step: string, copies = 0): Site {
    const { walk, depth } = this;
    const part = new Site(walk, this.path + step, depth + 1, this, copies);
    walk.weight++;
    if (part.depth > MAX_NESTING) this.refuse(`the schema nests more than ${MAX_NESTING} deep`);
    if (++walk.parts > MAX_PARTS) this.refuse(`the schema has more than ${MAX_PARTS} parts`);
    part.needs(1);
    return part;
  }

  /** Counts parts that every value here has, and refuses a schema whose values are all too large. */
  needs(parts: number): void {
    if ((this.least += parts) > MAX_LEAST) {
      this.refuse(`the smallest value has more than ${MAX_LEAST} parts`);
    }
    if (this.copies > 0) this.parent!.needs(parts * this.copies);
  }

  /** The site of a property. */
  field(key: PropertyKey, isOptional: boolean): Site {
    return this.at(stepTo(key), isOptional ? 0 : 1);
  }

  /** A message about this place. */
  say(problem: string): string {
    const { path } = this;
    const short = path.length > 200 ? `${path.slice(0, 100)}...${path.slice(-100)}` : path;
    return `${this.walk.where}: at ${short}, ${problem}`;
  }

  refuse(problem: string, cause?: unknown): never {
    throw new UsageError(this.say(problem), cause === undefined ? {} : { cause });
  }

  /** Always gives up, so that a union, an optional key or an array around it can do without it. */
  nothing(problem: string): Gen<never> {
    const gaveUp = new GaveUp(this.say(problem));
    return make<never>(() => gaveUp);
  }

  /** `gen`, which was made without a site, but names this one when it gives up. */
  located<A>(gen: Gen<A>): Gen<A> {
    const locate = (done: A | GaveUp) =>
      done instanceof GaveUp ? new GaveUp(this.say(done.reason)) : done;
    return make((cursor) => whenDone(parse(gen, cursor), locate), sameAs(gen));
  }

  /** Builds the generator of `node` once, however often the schema uses it. */
  shared<Node>(memo: Memo<Node>, node: Node, build: () => Gen<unknown>): Gen<unknown> {
    const { walk } = this;
    const known = memo.get(node);
    if (known !== undefined) {
      this.needs(known.least);
      const isLarge = known.weight > LARGE_PART && this.depth > 0;
      if (known.gen === undefined || isLarge) return this.recurring(() => known.gen!);
      walk.weight += known.weight;
      return known.gen;
    }
    const entry: Built = { weight: 0, least: 0 };
    const [weight, least] = [walk.weight, this.least];
    memo.set(node, entry);
    try {
      return entry.gen = build();
    } finally {
      [entry.weight, entry.least] = [walk.weight - weight, this.least - least];
      if (entry.gen === undefined) memo.delete(node);
    }
  }

  /** Builds a part after the walk has ended, with fresh limits. */
  afresh(build: (site: Site) => Gen<unknown>): Gen<unknown> {
    this.walk.parts = 0;
    return build(new Site(this.walk, this.path));
  }

  /** The generator of a part that may hold itself, and so is built later. */
  suspended(build: (site: Site) => Gen<unknown>): Gen<unknown> {
    let gen: Gen<unknown> | undefined;
    const force = () => gen ??= this.afresh(build);
    if (this.walk.postponed.length < EARLY_BUILDS) this.walk.postponed.push(force);
    return this.recurring(force);
  }

  private recurring(force: () => Gen<unknown>): Gen<unknown> {
    const gen = suspend(force);
    return make((cursor) => {
      const { budget } = cursor;
      const isEndless = budget.recursion > MAX_RECURSION ||
        (budget.recursion > 0 && budget.unfolded > MAX_UNFOLDED);
      if (!isEndless) return parse(gen, cursor);
      budget.waste += MAX_WASTE;
      return new GaveUp(this.say("the schema recurs without end, or its values are too large"));
    }, sameAs(gen));
  }
}
