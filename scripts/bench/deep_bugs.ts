/** Bugs behind conditions that blind generation does not meet: the tuning set. */

import { measure } from "./deep/measure.ts";
import { tuning } from "./deep/tuning.ts";
import type { Settings } from "./suite.ts";

export const run = (settings: Settings): Promise<void> => measure("tuning", tuning, settings);
