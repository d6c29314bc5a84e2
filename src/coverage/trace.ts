/** What the probes record while a case runs. They are called often, so they allocate nothing. @module */
import type { Outline, Site, Words } from "./outline.ts";

/** How many of a site's comparisons are kept for a case: the first four, the greatest, the last. */
const KEPT_PER_SITE = 6;

/** `array`, or a longer copy if it has fewer than `length` items. */
export function grown<A extends Int32Array | Float64Array>(array: A, length: number): A {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => A)(2 * length);
  larger.set(array);
  return larger;
}

const NONE = new Int32Array(0);

/** A loaded file. Its branches and sites are numbered from these offsets. */
export interface LoadedFile {
  readonly outline: Outline;
  readonly firstBranch: number;
  readonly firstSite: number;
}

/** The branches and operands of all instrumented files, since the last call of `begin`. */
export class Trace {
  readonly files: Array<LoadedFile> = [];
  /** The file of each branch. */
  readonly fileOf: Array<LoadedFile> = [];
  /** The words of the function that each branch begins, if it begins one. */
  readonly wordsOf: Array<Words | undefined> = [];
  readonly sites: Array<Site> = [];

  /** How often each branch ran. */
  counts: Int32Array = new Int32Array(0);
  /** The first `takenCount` items are the branches that ran, so that no reader scans them all. */
  taken: Int32Array = new Int32Array(0);
  takenCount = 0;
  /** 1 for each branch that ran before the last call of `begin`. */
  private reached: Int32Array = new Int32Array(0);

  /** Operands are kept only during a guided case, so that no other value is kept alive. */
  isLogging = false;
  /** 1 for each site whose operands are left out of the log. */
  muted: Int32Array = NONE;
  /** The first `logCount` items of these three are the comparisons, in the order they were made. */
  readonly logSites: Array<number> = [];
  readonly logValues: Array<unknown> = [];
  readonly logOthers: Array<unknown> = [];
  logCount = 0;
  /** The left operand of each site, while its right one is computed. */
  readonly held: Array<unknown> = [];
  /** 1 for each read that is logged even if it finds its property, since it has always missed. */
  missing: Int32Array = NONE;
  /** For each site, how many comparisons are in the log, and the places of the last two. */
  private logged: Int32Array = new Int32Array(0);
  private lastPlace: Int32Array = new Int32Array(0);
  private placeBefore: Int32Array = new Int32Array(0);

  /** Numbers the branches and sites of a file. A file that is loaded again keeps its numbers. */
  add(outline: Outline): LoadedFile {
    const { path, branches, sites, words } = outline;
    const known = this.files.findLast((file) => file.outline.path === path);
    const isSame = known?.outline.sites.length === sites.length &&
      String(known.outline.branches) === String(branches);
    if (isSame) return known;
    const file = { outline, firstBranch: this.fileOf.length, firstSite: this.sites.length };
    this.files.push(file);
    branches.forEach((_, branch) => (this.fileOf.push(file), this.wordsOf.push(words[branch])));
    for (const site of sites) this.sites.push(site), this.held.push(undefined);
    this.counts = grown(this.counts, this.fileOf.length);
    this.taken = grown(this.taken, this.fileOf.length);
    this.reached = grown(this.reached, this.fileOf.length);
    this.logged = grown(this.logged, this.sites.length);
    this.lastPlace = grown(this.lastPlace, this.sites.length);
    this.placeBefore = grown(this.placeBefore, this.sites.length);
    return file;
  }

  /** The outline of the file that holds a site. */
  outlineAt(site: number): Outline {
    return this.files.findLast(({ firstSite }) => firstSite <= site)!.outline;
  }

  /** Forgets the last case, and starts to record one. Each search has its own two arrays. */
  begin(missing: Int32Array, muted: Int32Array = NONE): void {
    this.missing = missing;
    this.muted = muted;
    const { counts, taken, reached, logged, logSites } = this;
    for (let i = 0; i < this.takenCount; i++) {
      counts[taken[i]] = 0;
      reached[taken[i]] = 1;
    }
    for (let i = 0; i < this.logCount; i++) logged[logSites[i]] = 0;
    this.takenCount = this.logCount = 0;
    this.isLogging = true;
  }

  /** Stops recording operands. What the case recorded can be read until the next `begin`. */
  end(): void {
    this.isLogging = false;
  }

  /** Whether a branch has ever run in this process, in a case or outside one. */
  isReached(branch: number): boolean {
    return this.reached[branch] === 1 || this.counts[branch] !== 0;
  }

  /** Whether the operands of a site are wanted now. */
  wants(site: number): boolean {
    return this.isLogging && this.muted[site] !== 1;
  }

  log(site: number, value: unknown, other: unknown): void {
    const { logValues, logOthers } = this;
    let place = this.lastPlace[site];
    if (this.logged[site] < KEPT_PER_SITE) {
      this.logged[site]++;
      this.placeBefore[site] = place;
      place = this.lastPlace[site] = this.logCount++;
      this.logSites[place] = site;
    } else {
      // A counter that rises and falls is closest to its limit at its peak.
      const before = this.placeBefore[site], last = logValues[place], peak = logValues[before];
      if (typeof last === "number" && typeof peak === "number" && last > peak) {
        logValues[before] = last;
        logOthers[before] = logOthers[place];
      }
    }
    logValues[place] = value;
    logOthers[place] = other;
  }
}

/** The functions that one instrumented file calls. None of them runs any code of the user's. */
export class Probes {
  private readonly firstBranch: number;
  private readonly firstSite: number;

  constructor(private readonly trace: Trace, file: LoadedFile) {
    this.firstBranch = file.firstBranch;
    this.firstSite = file.firstSite;
  }

  /** A branch was taken. */
  hit(index: number): void {
    const { trace } = this;
    const branch = this.firstBranch + index;
    if (trace.counts[branch]++ === 0) trace.taken[trace.takenCount++] = branch;
  }

  /** `value` is compared with the site's constants, or looked for in `other`. */
  operand<A>(site: number, value: A, other?: unknown): A {
    const at = this.firstSite + site;
    if (this.trace.wants(at)) this.trace.log(at, value, other);
    return value;
  }

  /** `value` is a computed key. A number is nearly always a position in an array, and is left out. */
  key<A>(site: number, value: A, root: unknown): A {
    return typeof value === "string" ? this.operand(site, value, root) : value;
  }

  /** `value` is a computed key of the last value that `left` was given. */
  keyOfLeft<A>(site: number, value: A): A {
    return this.key(site, value, this.trace.held[this.firstSite + site]);
  }

  /** `value` was read from a property below `root`. */
  read<A>(site: number, value: A, root: unknown): A {
    const isLogged = value === undefined || this.trace.missing[this.firstSite + site] === 1;
    return isLogged ? this.operand(site, value, root) : value;
  }

  /** `value` is about to be compared with one that has yet to be computed. */
  left<A>(site: number, value: A): A {
    const at = this.firstSite + site;
    if (this.trace.wants(at)) this.trace.held[at] = value;
    return value;
  }

  /** `value` is compared with the last that `left` was given. */
  right<A>(site: number, value: A): A {
    const { trace } = this;
    const at = this.firstSite + site;
    if (trace.wants(at)) trace.log(at, trace.held[at], value);
    return value;
  }
}
