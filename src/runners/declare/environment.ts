/** The options that the `WHITTLE_*` environment variables set. @module */
import type { Options } from "../../property/api/options.ts";
import { isForAnotherTest } from "../../tree/token.ts";
import { mayReadVariable } from "../../host/permissions.ts";
import { refuse } from "../../usage.ts";

type Variables = Readonly<Record<string, string | undefined>>;

/** A variable's text. One that is blank, or that Deno would prompt for, counts as not set. */
function variable(name: string, variables: Variables): string | undefined {
  if (!mayReadVariable(name)) return undefined;
  // cmd.exe and Docker's env files leave the quotes in.
  return variables[name]?.trim().replace(/^(["'])(.*)\1$/s, "$2") || undefined;
}

function integer(text: string, min = -Infinity): number | undefined {
  const value = /^[+-]?\d+(_\d+)*$/.test(text.trim()) ? Number(text.replaceAll("_", "")) : NaN;
  return Number.isSafeInteger(value) && value >= min ? value : undefined;
}

function shard(text: string): Options["shard"] {
  const [index, count, ...rest] = text.split("/").map((part) => integer(part, 0));
  const isShard = index !== undefined && count !== undefined && index < count && rest.length === 0;
  return isShard ? { index, count } : undefined;
}

const readers = [
  ["seed", "a safe integer", integer],
  ["runs", "an integer above 0", (text: string) => integer(text, 1)],
  ["shard", "index/count with an index from 0, such as 0/4 to 3/4", shard],
] as const;

/**
 * Fills in what `options` leave open, and calls `say` with each variable that has no effect.
 * `names` are all that the test may have been called by the run that made a token.
 */
export function withEnvironment(
  options: Options,
  variables: Variables,
  names: ReadonlyArray<string>,
  say: (text: string) => void,
): Options {
  for (const [option, expected, read] of readers) {
    const name = `WHITTLE_${option.toUpperCase()}`;
    const text = variable(name, variables);
    if (text === undefined) continue;
    const value = read(text) ?? refuse("test", name, expected, text);
    if (options[option] === undefined) options = { ...options, [option]: value };
    else say(`${name} is not used: this test sets ${option} itself`);
  }
  const replay = variable("WHITTLE_REPLAY", variables);
  if (replay === undefined) return options;
  if (names.every((name) => isForAnotherTest(replay, name))) {
    say("WHITTLE_REPLAY is for another test: this one ran as usual");
    return options;
  }
  if (options.replay !== undefined) say("The option replay is not used: WHITTLE_REPLAY is set");
  return { ...options, replay };
}
