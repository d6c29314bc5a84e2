/** Bugs behind conditions that blind generation does not meet: the unseen set. */

import { measure } from "./deep/measure.ts";
import { unseen } from "./deep/unseen.ts";
import type { Settings } from "./suite.ts";

export const run = (settings: Settings): Promise<void> => measure("unseen", unseen, settings);
