/** A look at the values of an arbitrary. @module */
import { sample as sampleOf, uniform } from "../../../gen/sample.ts";
import { tuple } from "../arbitraries/collections.ts";
import { cloneIfNeeded, type Source, type Sources, toGen } from "../arbitrary.ts";
import type { Parameters } from "../parameters.ts";
import { withGlobals } from "./check.ts";
import { seedOf } from "./execution.ts";
import { ForAll, type IRawProperty } from "./property.ts";

/** A number stands for `numRuns`. A property's predicate is never run. */
export type SampleParameters<T, _Kind = "property" | "arbitrary"> =
  | number
  | Parameters<T> & { noPredicateExecution?: boolean };

const parametersOf = <T>(given: SampleParameters<T> | undefined) =>
  withGlobals(typeof given === "number" ? { numRuns: given } : given);

/** The values that a run would try, or a property's lists of arguments; 100 by default. */
export function sample<T>(
  source: Source<T> | IRawProperty<T>,
  parameters?: SampleParameters<T>,
): Array<T> {
  const { numRuns, examples = [], seed, unbiased } = parametersOf(parameters);
  const gen = toGen("fc.sample", (source instanceof ForAll ? source.values : source) as Source<T>);
  const first = examples.slice(0, numRuns).map(cloneIfNeeded);
  const options = { count: numRuns - first.length, seed: seedOf(seed) };
  return [...first, ...sampleOf(unbiased ? uniform(gen) : gen, options)];
}

/** How many values had each label. */
export type StatisticsResult = { counts: Map<string, number>; numValues: number };

type Labels = string | ReadonlyArray<string>;

/** Logs the share of the values that get each label, and gives the counts. */
export function statistics<T>(
  source: Source<T> | IRawProperty<T>,
  classify: (value: T) => Labels,
  parameters?: SampleParameters<T>,
): StatisticsResult;
export function statistics<Ts extends Array<unknown>>(
  ...args:
    | [...sources: Sources<Ts>, classify: (...values: Ts) => Labels]
    | [...sources: Sources<Ts>, classify: (...values: Ts) => Labels, parameters: Parameters<Ts>]
): StatisticsResult;
export function statistics(...args: Array<unknown>): StatisticsResult {
  const at = args.findIndex((arg) => typeof arg === "function");
  const sources = args.slice(0, at) as Array<Source<unknown>>;
  const classify = args[at] as (...values: Array<unknown>) => Labels;
  const parameters = parametersOf(args[at + 1] as SampleParameters<unknown>);
  // fast-check 5 passes each argument on its own, and earlier versions a property's whole list.
  const spreads = at > 1 || (sources[0] instanceof ForAll && classify.length > 1);
  const values = sample(at > 1 ? tuple(...sources) : sources[0], parameters);
  const counts = new Map<string, number>();
  for (const value of values) {
    const labels = spreads ? classify(...value as Array<unknown>) : classify(value);
    for (const label of [labels].flat()) counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  const result = { counts, numValues: values.length };
  logStatistics(result, parameters.logger);
  return result;
}

/** Logs a line for each label, the commonest first. From fast-check 5. */
export function logStatistics(
  { counts, numValues }: StatisticsResult,
  logger: (line: string) => void = console.log,
): void {
  const rows = [...counts].sort(([, a], [, b]) => b - a)
    .map(([label, count]) => [label, `${(100 * count / numValues).toFixed(2)}%`]);
  const width = (column: number) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0);
  const [left, right] = [width(0), width(1)];
  for (const [label, share] of rows) {
    logger(`${label.padEnd(left, ".")}..${share.padStart(right, ".")}`);
  }
}
