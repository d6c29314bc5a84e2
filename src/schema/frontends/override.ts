/** The annotation that gives a schema a generator of the user's own. @module */
import type { Gen } from "../../gen/core.ts";
import { expectGen } from "../../gen/runtime/parse.ts";
import type { Shape } from "../shape.ts";

/** The annotation's key. In a legacy schema it is the `Symbol.for` of this. */
export const OVERRIDE = "@whittle/check/gen";

/** The values of the generator in the annotation. The front end must still validate them. */
export const overridden = (gen: unknown): Shape => ({
  kind: "custom",
  build(_, site) {
    expectGen(site.say("an annotation is wrong"), `"${OVERRIDE}"`, gen);
    return site.located(gen as Gen<unknown>);
  },
});
