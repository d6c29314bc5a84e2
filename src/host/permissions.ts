/** What the runtime allows without a prompt or an error. @module */

interface Host {
  readonly Deno?: { readonly permissions: { querySync(asked: object): { state: string } } };
  /** `permission` is there when Node runs under its permission model. */
  readonly process?: { readonly permission?: { has(scope: string, path: string): boolean } };
}

const host = globalThis as Host;

const isGranted = (permission: object): boolean | undefined =>
  host.Deno && host.Deno.permissions.querySync(permission).state === "granted";

/** Whether this access to `path` is allowed. */
export const mayAccess = (access: "read" | "write", path: string): boolean =>
  isGranted({ name: access, path }) ?? host.process?.permission?.has(`fs.${access}`, path) ?? true;

/** Whether the environment variable may be read. */
export const mayReadVariable = (variable: string): boolean =>
  isGranted({ name: "env", variable }) ?? true;

/** Whether other processes may be started and signalled. */
export const mayRunCommands = (): boolean => isGranted({ name: "run" }) ?? true;
