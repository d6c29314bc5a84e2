/** Tells which library a Standard Schema is from, and translates it to a shape. @module */
import { UsageError } from "../../../usage.ts";
import { print } from "../../../value/print.ts";
import { openDocument } from "../../document.ts";
import type { Shape } from "../../shape.ts";
import { arkTypeShape, arkTypeWithGen } from "./arktype.ts";
import { valibotShape, valibotWithGen } from "./valibot.ts";
import { type StandardSchema, validated } from "./validation.ts";
import { zod3Shape, zod3WithGen } from "./zod3.ts";
import { zod4Shape, zod4WithGen } from "./zod4.ts";

/** A library whose schemas are read as they are. */
interface Library {
  readonly shapeOf: (schema: never) => Shape;
  /** A copy of the schema that carries a generator. */
  readonly withGen: (schema: never, gen: unknown) => StandardSchema;
}

/** The library of a schema, if it is one that is known. */
export function libraryOf(schema: StandardSchema): Library | undefined {
  const { vendor } = schema["~standard"];
  if (vendor === "zod" && "_zod" in schema) return { shapeOf: zod4Shape, withGen: zod4WithGen };
  if (vendor === "zod" && "_def" in schema) return { shapeOf: zod3Shape, withGen: zod3WithGen };
  if (vendor === "valibot" && "kind" in schema) {
    return { shapeOf: valibotShape, withGen: valibotWithGen };
  }
  if (vendor === "arktype" && "kind" in schema) {
    return { shapeOf: arkTypeShape, withGen: arkTypeWithGen };
  }
}

/** The shape of the inputs that the schema accepts. */
export const standardShape = (where: string, schema: StandardSchema): Shape =>
  validated(libraryOf(schema)?.shapeOf(schema as never) ?? jsonShape(where, schema), schema);

/** The shape of the JSON Schema that the schema gives by the Standard JSON Schema interface. */
function jsonShape(where: string, { "~standard": standard }: StandardSchema): Shape {
  const { jsonSchema } = standard as { jsonSchema?: { input(options: object): object } };
  let cause: unknown;
  for (const target of jsonSchema ? ["draft-2020-12", "draft-07"] : []) {
    let document: object;
    try {
      document = jsonSchema!.input({ target });
    } catch (error) {
      cause ??= error;
      continue;
    }
    return openDocument(document, { where }).at("#").shape();
  }
  throw new UsageError(
    `${where}: this schema of ${print(standard.vendor)} gives no JSON Schema` +
      `${cause === undefined ? "" : ` (${cause})`}, and is not from Zod, Valibot or ArkType. ` +
      "Convert it, and use fromJsonSchema",
    { cause },
  );
}
