/** The one global object through which instrumented code and checks meet. @module */
import process from "node:process";
import { mayReadVariable } from "../host/permissions.ts";
import { mixKey } from "../picking/rng.ts";
import type { Settings } from "../property/api/options.ts";
import { GUIDE, type Guide } from "../property/search/guide.ts";
import type { Strategy } from "../property/search/strategy.ts";
import type { Tree } from "../tree/tree.ts";
import { JOB_VARIABLE } from "./fuzz/protocol.ts";
import { FuzzWorker } from "./fuzz/worker.ts";
import { CLOSE, OPEN, type Outline } from "./outline.ts";
import { Guided } from "./search/guided.ts";
import { Probes, Trace } from "./trace.ts";

/** What `globalThis[Symbol.for(GUIDE)]` holds. */
export class CoverageRecord implements Guide {
  readonly trace: Trace = new Trace();
  readonly supervise: Guide["supervise"];
  private readonly worker: FuzzWorker | undefined;

  constructor() {
    const job = mayReadVariable(JOB_VARIABLE) ? process.env[JOB_VARIABLE] : undefined;
    this.worker = job ? new FuzzWorker(job, this.trace) : undefined;
    this.supervise = this.worker?.supervise;
  }

  strategy(settings: Settings, seeds: ReadonlyArray<Tree>): Strategy | undefined {
    const { guided, seed, shard } = settings;
    if (this.worker !== undefined) return this.worker.strategy(settings, seeds);
    return guided ? new Guided(this.trace, mixKey(shard.index, seed)).addSeeds(seeds) : undefined;
  }

  /** Called by an instrumented file, when the first of its probes runs. */
  load(outline: Outline): Probes {
    return new Probes(this.trace, this.trace.add(outline));
  }
}

/** The record of this thread, which the first call makes. */
export function openRecord(): CoverageRecord {
  const key = Symbol.for(GUIDE);
  if (!(key in globalThis)) {
    Object.defineProperty(globalThis, key, { value: new CoverageRecord() });
    hideProbes();
  }
  return Reflect.get(globalThis, key);
}

/**
 * Makes a function's `toString` give its text without the probes. Programs send that text to a
 * worker or a browser, where the probes are not defined.
 */
function hideProbes(): void {
  const original = Function.prototype.toString;
  const { toString } = {
    toString(this: unknown): string {
      const [first, ...rest] = original.call(this === toString ? original : this).split(OPEN);
      return first + rest.map((part) => {
        const end = part.indexOf(CLOSE);
        // The text of an arrow function ends inside its last probe, before the closing comment.
        return end >= 0 ? part.slice(end + CLOSE.length) : /^\)$/.test(part) ? "" : OPEN + part;
      }).join("");
    },
  };
  // This does nothing where the built-in objects are frozen.
  Reflect.set(Function.prototype, "toString", toString);
}
