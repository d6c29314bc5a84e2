/**
 * Fixed bugs of npm packages: the third that nothing may be tuned on. A bug that nearly any input
 * triggers is left out: one that fast-check 4 finds within 10 cases on 10 or more of the seeds
 * 101 to 130.
 */

import { measure } from "./real/measure.ts";
import { tuning } from "./real/tuning/mod.ts";
import { unseen } from "./real/unseen/mod.ts";
import type { Settings } from "./suite.ts";

export function run(settings: Settings): Promise<void> {
  const shared = unseen.find((bug) => tuning.some((tuned) => tuned.package === bug.package));
  if (shared) throw new Error(`${shared.package} is in the tuning set, so it cannot be unseen`);
  return measure("unseen", unseen, settings);
}
