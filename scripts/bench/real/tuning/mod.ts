import type { RealBug } from "../bug.ts";
import { caches } from "./caches.ts";
import { collections } from "./collections.ts";
import { decimals } from "./decimals.ts";
import { diffs } from "./diffs.ts";
import { formats } from "./formats.ts";
import { numbers } from "./numbers.ts";
import { queries } from "./queries.ts";
import { units } from "./units.ts";

export const tuning: readonly RealBug[] = [
  formats,
  queries,
  diffs,
  numbers,
  decimals,
  units,
  collections,
  caches,
].flat();
