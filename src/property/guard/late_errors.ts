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
import { builtin, pendingTimers } from "../../host/process.ts";

/** How long the timers that cases have started are waited for, in milliseconds. */
export const [SHORT_WAIT, LONG_WAIT] = [50, 500];

/** The most errors that are kept while their case is not known. */
const MAX_KEPT = 20;

/** A case that is being waited for. */
type Owner = object;

/** Whether the runtime reports the error in the async context that caused it. */
const keepsContext = ({ kind }: Uncaught): boolean =>
  !("Bun" in globalThis) && (kind === "rejection" || !("Deno" in globalThis));

/** The late errors of one check. */
export class LateErrors {
  /** Whether an error has come whose case is not known. The search resets it. */
  hasNews = false;
  private readonly uncaught: Array<Uncaught> = [];
  private readonly defects: Array<Defect> = [];
  private readonly timersAtStart = pendingTimers();
  private owner: Owner | undefined = undefined;
  private ofOwner: Uncaught | undefined = undefined;
  /** Tells which case started the work that failed. It slows promises, so it is made late. */
  private storage: AsyncLocalStorage<Owner> | undefined = undefined;

  /** The first error that no case is known to have caused. */
  get unexplained(): Uncaught | Defect | undefined {
    return this.uncaught.find(({ isClaimed }) => !isClaimed) ??
      this.defects.find(({ isSeen }) => !isSeen);
  }

  readonly onUncaught = (uncaught: Uncaught): void => {
    const { owner, storage } = this;
    const isTraced = storage !== undefined && keepsContext(uncaught);
    if (owner !== undefined && (!isTraced || storage.getStore() === owner)) {
      this.ofOwner ??= uncaught;
      uncaught.isClaimed = true;
    } else if (this.uncaught.length < MAX_KEPT) {
      this.uncaught.push(uncaught);
      uncaught.holders++;
      this.hasNews = true;
    }
  };

  /** Takes the defect of a fiber whose case has ended, unless that case is still waited for. */
  takeDefect(owner: Owner, defect: Defect): boolean {
    if (this.isWaitingFor(owner)) return false;
    if (this.defects.length < MAX_KEPT) this.defects.push(defect);
    return this.hasNews = true;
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
    const timers = pendingTimers();
    await (this.storage === undefined ? run() : this.storage.run(owner, run));
    stopTimers();
    await settle(timers, lateWait);
    this.owner = undefined;
    return this.ofOwner;
  }

  /** Waits for the errors of all cases so far. */
  drain(lateWait: number): Promise<void> {
    return settle(this.timersAtStart, lateWait);
  }

  /** Says that the check's own failure accounts for the errors so far. */
  claimAll(): void {
    for (const one of this.uncaught) one.isClaimed = true;
    this.defects.length = 0;
  }

  /** Gives the errors that this check has kept, and stops tracing. */
  close(): Array<Uncaught> {
    this.storage?.disable();
    return this.uncaught.splice(0);
  }
}

/** Lets the event loop turn until only `timers` timers are pending, or `lateWait` has passed. */
async function settle(timers: number | undefined, lateWait: number): Promise<void> {
  const deadline = now() + lateWait;
  const tick = (): Promise<void> => new Promise((resolve) => after(1, resolve));
  const turn = (): Promise<void> => new Promise((resolve) => soon(resolve));
  // A timer that was pending before may have ended, and so hide a new one from the count.
  await (timers === 0 ? turn() : tick());
  if (timers === 0 && pendingTimers() === 0) return;
  while (timers !== undefined && pendingTimers()! > timers && now() < deadline) await tick();
  // A rejection that the last timer caused is reported only after that timer's task.
  await turn();
}
