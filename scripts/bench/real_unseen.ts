/** Fixed bugs of npm packages: the third that nothing may be tuned on. */

import { measure } from "./real/measure.ts";
import { unseen } from "./real/unseen/mod.ts";
import type { Settings } from "./suite.ts";

export const run = (settings: Settings): Promise<void> => measure("unseen", unseen, settings);
