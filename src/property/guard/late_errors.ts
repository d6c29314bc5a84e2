/**
 * Errors that arrive apart from a case's result: rejections that nobody awaits, errors in timers,
 * and defects of fibers that outlive their case. Waiting for them after each case would be slow, so
 * the search only notices them, and then runs its last cases again with that wait.
 * @module
 */
import type { AsyncLocalStorage } from "node:async_hooks";
import { after, now, soon } from "../../effect_runtime/real_time.ts";
import type { Defect } from "../../effect_runtime/unseen_defects.ts";
import type { Uncaught } from "../../host/events.ts";
import { builtin, pendingWork } from "../../host/process.ts";

/** How long the timers that cases have started are waited for, in milliseconds. */
export const [SHORT_WAIT, LONG_WAIT] = [50, 500];

/** The share of that time that is waited where the runtime does not list its timers. */
const BLIND_SHARE = 1 / 50;

/** The fewest timers of 1 ms that a wait is given, so that a busy machine does not cut it short. */
const MIN_TICKS = 10;

/** The most errors that are kept while their case is not known. */
const MAX_KEPT = 20;

/** A case that is being waited for. */
type Owner = object;

/** Whether the runtime reports the error in the async context that caused it. */
const keepsContext = ({ kind }: Uncaught): boolean =>
  !("Bun" in globalThis) && (kind === "rejection" || !("Deno" in globalThis));

/** The late errors of one check. */
export class LateErrors {
  private readonly uncaught: Array<Uncaught> = [];
  private defects: Array<Defect> = [];
  private readonly pendingAtStart = pendingWork();
  private owner: Owner | undefined = undefined;
  private ofOwner: Uncaught | undefined = undefined;
  private defectsOfOwner: Array<Defect> = [];
  /** Tells which case started the work that failed. It slows promises, so it is made late. */
  private storage: AsyncLocalStorage<Owner> | undefined = undefined;

  /** Whether there is an error that no case is known to have caused. It is asked after each wait. */
  get hasNews(): boolean {
    return this.uncaught.length + this.defects.length > 0 && this.unexplained !== undefined;
  }

  /** The first error that no case is known to have caused. */
  get unexplained(): Uncaught | Defect | undefined {
    return this.uncaught.find(({ isClaimed }) => !isClaimed) ??
      this.defects.find(({ isSeen }) => !isSeen);
  }

  readonly onUncaught = (
    uncaught: Uncaught,
    isOfOwner = this.isOfOwner(keepsContext(uncaught)),
  ): void => {
    if (isOfOwner) {
      this.ofOwner ??= uncaught;
      uncaught.isClaimed = true;
    } else if (this.uncaught.length < MAX_KEPT) {
      this.uncaught.push(uncaught);
      uncaught.holders++;
    }
  };

  /** Takes an error in a callback of `owner` that the runtime has not seen. */
  raise(owner: Owner, error: unknown): void {
    const uncaught = { kind: "exception", error, isClaimed: false, holders: 0 } as const;
    this.onUncaught(uncaught, this.isWaitingFor(owner));
  }

  /** Takes the defect of a fiber that no case supervises. */
  readonly onDefect = (defect: Defect): void => {
    if (this.isOfOwner(true)) this.defectsOfOwner.push(defect);
    else this.keep(defect);
  };

  /** Takes the defect of a fiber whose case has ended, unless that case is still waited for. */
  takeDefect(owner: Owner, defect: Defect): boolean {
    if (this.isWaitingFor(owner)) return false;
    this.keep(defect);
    return true;
  }

  /** Whether the errors that come now go to `owner`. */
  isWaitingFor(owner: Owner): boolean {
    return this.owner === owner;
  }

  /** Runs a case, and gives the first error that it causes. `stopTimers` stops the runner's own. */
  async follow(
    owner: Owner,
    lateWait: number,
    run: () => unknown,
    stopTimers: () => void,
  ): Promise<Uncaught | undefined> {
    const hooks = builtin("node:async_hooks");
    this.storage ??= hooks && new hooks.AsyncLocalStorage();
    [this.owner, this.ofOwner] = [owner, undefined];
    stopTimers();
    const pending = pendingWork();
    await (this.storage === undefined ? run() : this.storage.run(owner, run));
    stopTimers();
    await settle(pending, lateWait);
    this.owner = undefined;
    const defects = this.defectsOfOwner.splice(0).filter(({ isSeen }) => !isSeen);
    // Another check that is running must not report them too.
    for (const defect of defects) defect.isSeen = true;
    if (defects.length === 0) return this.ofOwner;
    return { kind: "defect", error: defects[0].error, isClaimed: true, holders: 0 };
  }

  /** Waits for the errors of all cases so far. */
  drain(lateWait: number): Promise<void> {
    return settle(this.pendingAtStart, lateWait);
  }

  /** Says that the check's own failure accounts for the errors so far. */
  claimAll(): void {
    for (const one of this.uncaught) one.isClaimed = true;
    for (const defect of this.defects) defect.isSeen = true;
  }

  /** Gives the errors that this check has kept, and stops tracing. */
  close(): Array<Uncaught> {
    this.storage?.disable();
    return this.uncaught.splice(0);
  }

  /** Whether an error that comes now is that of the case that is waited for. */
  private isOfOwner(hasContext: boolean): boolean {
    const { owner, storage } = this;
    return owner !== undefined &&
      (storage === undefined || !hasContext || storage.getStore() === owner);
  }

  private keep(defect: Defect): void {
    // Defects that were joined since they came must not take the room of those that never are.
    this.defects = this.defects.filter(({ isSeen }) => !isSeen);
    if (this.defects.length < MAX_KEPT) this.defects.push(defect);
  }
}

/** Lets the event loop turn until only `before` tasks are pending, or `lateWait` has passed. */
async function settle(before: number | undefined, lateWait: number): Promise<void> {
  const deadline = now() + lateWait;
  const tick = (millis = 1): Promise<void> => new Promise((resolve) => after(millis, resolve));
  const turn = (): Promise<void> => new Promise((resolve) => soon(resolve));
  // A task that was pending before may have ended, and so hide a new one from the count.
  await (before === 0 ? turn() : tick(before === undefined ? lateWait * BLIND_SHARE : 1));
  if (before === 0 && pendingWork() === 0) return;
  for (let ticks = 0; before !== undefined && pendingWork()! > before; ticks++) {
    if (ticks >= MIN_TICKS && now() >= deadline) break;
    await tick();
  }
  // A rejection that the last task caused is reported only after that task.
  await turn();
}
