// Runs the target on whittle's default strings. It is guided if ./register has been imported.
import { Gen, Property } from "../../../dist/mod.js";
import target from "./target.cjs";

const { seed, cases } = target.job;
Property.assertSync(Property.forAll(Gen.string(), (text) => target.run(text)), {
  seed,
  runs: cases,
});
