import assert from "node:assert/strict";
import * as whittle from "../../mod.ts";
import { falsify } from "../outcomes.ts";
import { releasedPrograms } from "./released_programs.ts";
import tokens from "./released_tokens.json" with { type: "json" };

for (const [name, property] of Object.entries(releasedPrograms(whittle))) {
  Deno.test(`a released token still counts the same steps: ${name}`, async () => {
    assert.ok(tokens[name].length > 0);
    for (const replay of tokens[name]) {
      assert.equal((await falsify(property, { replay })).replay, replay);
    }
  });
}
