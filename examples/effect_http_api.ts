/** An Effect HttpApi, tested against the document that it generates itself. */
import * as Effect from "effect/Effect";
import { HttpRouter, HttpServer } from "effect/http";
import {
  HttpApi,
  HttpApiBuilder,
  HttpApiEndpoint,
  HttpApiError,
  HttpApiGroup,
  OpenApi,
} from "effect/http-api";
import * as Layer from "effect/Layer";
import * as Schema from "effect/Schema";
import { Property } from "@whittle/check";
import { conforms } from "@whittle/check/openapi";

const between = (minimum: number, maximum: number) =>
  Schema.Int.check(Schema.isBetween({ minimum, maximum }));
const Cents = between(0, 1_000_000);

// The generated document forbids unknown properties, so the server is told to reject them.
const api = HttpApi.make("bills").add(
  HttpApiGroup.make("bills").add(HttpApiEndpoint.post("split", "/split", {
    payload: Schema.Struct({ cents: Cents, people: between(1, 20) }),
    success: Schema.Array(Cents),
    error: HttpApiError.BadRequestNoContent,
  })),
).annotate(HttpApi.PayloadParseOptions, { onExcessProperty: "error" });

/** Rounding each share up can leave less than nothing for the last person. */
function split({ cents, people }: { cents: number; people: number }): Array<number> {
  const share = Math.ceil(cents / people);
  return [...Array(people - 1).fill(share), cents - share * (people - 1)];
}

const bills = HttpApiBuilder.group(
  api,
  "bills",
  (handlers) => handlers.handle("split", ({ payload }) => Effect.succeed(split(payload))),
);
const { handler, dispose } = HttpRouter.toWebHandler(
  HttpApiBuilder.layer(api).pipe(Layer.provide([bills, HttpServer.layerServices])),
  { disableLogger: true },
);

const result = await Effect.runPromise(Property.check(conforms(OpenApi.fromApi(api), handler)));
await dispose();
if (result._tag !== "Falsified") throw new Error(`The bug was missed:\n${result.report}`);
console.log(result.report);
