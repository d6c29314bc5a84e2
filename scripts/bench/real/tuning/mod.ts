import type { RealBug } from "../bug.ts";
import { collections } from "./collections.ts";
import { diffs } from "./diffs.ts";
import { formats } from "./formats.ts";
import { numbers } from "./numbers.ts";
import { queries } from "./queries.ts";
import { units } from "./units.ts";

export const tuning: readonly RealBug[] = [formats, queries, diffs, numbers, units, collections]
  .flat();
