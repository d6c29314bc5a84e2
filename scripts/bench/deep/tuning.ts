/** The deep bugs that the guided search was tuned on. */

import type { DeepBug } from "./bug.ts";
import { conditions } from "./tuning/conditions.ts";
import { formats } from "./tuning/formats.ts";
import { idioms } from "./tuning/idioms.ts";
import { programs } from "./tuning/programs.ts";

export const tuning: DeepBug[] = [...conditions, ...formats, ...programs, ...idioms];
