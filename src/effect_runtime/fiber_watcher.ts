/** Reports when fibers start, wait and end. It uses Effect's experimental `Supervisor`. @module */
import * as Context from "effect/Context";
import * as Supervisor from "effect/Supervisor";

/** The hooks that Effect calls. */
export type FiberWatcher = Supervisor.Supervisor;

/** A context whose fibers report to `watcher`, as well as to any watcher that it had. */
export function withWatcher<R>(
  context: Context.Context<R>,
  watcher: FiberWatcher,
): Context.Context<R> {
  const outer = Context.get(context, Supervisor.Supervisor);
  const both = outer === undefined ? watcher : Supervisor.combine(outer, watcher);
  return Context.add(context, Supervisor.Supervisor, both);
}
