/** Fixed bugs of npm packages: the two thirds that picking and shrinking may be tuned on. */

import { measure } from "./real/measure.ts";
import { tuning } from "./real/tuning/mod.ts";
import type { Settings } from "./suite.ts";

export const run = (settings: Settings): Promise<void> => measure("tuning", tuning, settings);
