/** Stand-ins for the schema of schemas, which documents refer to where a value is a schema. @module */

/** Whether a reference is to the whole metaschema of some draft. */
export const isMetaschema = (reference: string): boolean =>
  /^https?:\/\/json-schema\.org\/(?:draft[-/][\d-]+\/)?schema#?$/.test(reference);

/** Accepts every schema. It is what values are validated with. */
export const ANY_SCHEMA: object = { type: ["object", "boolean"] };

const OTHER_KEYWORDS = String.raw`\$.*|id|examples|definitions|deprecated|(?:read|write)Only|` +
  "(?:all|any|one)Of|not|if|then|else|format|pattern|multipleOf|contains|propertyNames|" +
  "(?:additional|content|dependen|exclusive|max|min|pattern|prefix|unevaluated|unique).+";

/** Accepts only schemas that are valid in every draft. It is what values are built from. */
export const SIMPLE_SCHEMA: object = {
  type: "object",
  properties: {
    type: { enum: ["string", "number", "integer", "boolean", "array", "object", "null"] },
    title: { type: "string" },
    description: { type: "string" },
    enum: { type: "array", minItems: 1, uniqueItems: true, items: { type: "string" } },
    required: { $ref: "#/properties/enum" },
    items: { $ref: "#" },
    properties: { type: "object", additionalProperties: { $ref: "#" } },
  },
  patternProperties: { [`^(?:${OTHER_KEYWORDS})$`]: false },
};
