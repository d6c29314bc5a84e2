/** Ajv for each draft of JSON Schema, and short forms of common schemas. */
import Ajv7 from "ajv";
import Ajv4 from "ajv-draft-04";
import addFormats from "ajv-formats";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";

export const drafts = {
  4: ["http://json-schema.org/draft-04/schema#", Ajv4],
  7: ["http://json-schema.org/draft-07/schema#", Ajv7],
  2019: ["https://json-schema.org/draft/2019-09/schema", Ajv2019],
  2020: ["https://json-schema.org/draft/2020-12/schema", Ajv2020],
};
export const inDraft = (draft, schema) => ({ $schema: drafts[draft][0], ...schema });

const options = { strict: false, ownProperties: true, logger: false, validateSchema: false };
export const compile = (draft, schema) =>
  addFormats(new drafts[draft][1](options)).compile(inDraft(draft, schema));

export const [integer, string] = [{ type: "integer" }, { type: "string" }];
export const object = (properties, rest) => ({ type: "object", properties, ...rest });
export const needs = (...required) => ({ required });

/** What `run` writes with `console.warn`. */
export function warningsOf(run) {
  const [{ warn }, warnings] = [console, []];
  console.warn = (text) => warnings.push(text);
  try {
    run();
  } finally {
    console.warn = warn;
  }
  return warnings;
}
