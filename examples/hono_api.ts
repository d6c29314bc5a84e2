/** A Hono app whose bug shows only in a sequence: create a note, delete it, and read it. */
import * as Effect from "effect/Effect";
import { Hono } from "hono";
import { Property } from "@whittle/check";
import { conforms } from "@whittle/check/openapi";

const text = { type: "string", maxLength: 200 };
const json = (description: string, properties: object) => ({
  description,
  content: {
    "application/json": {
      schema: { type: "object", required: Object.keys(properties), properties },
    },
  },
});
const note = json("A note", { id: { type: "string" }, text });
const missing = { description: "There is no such note" };

const document = {
  openapi: "3.1.0",
  info: { title: "Notes", version: "1" },
  paths: {
    "/notes": {
      post: {
        requestBody: { required: true, ...json("A new note", { text }) },
        responses: { 201: note, 400: { description: "The body is not a note" } },
      },
    },
    "/notes/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: { type: "string" } }],
      get: { responses: { 200: note, 404: missing } },
      delete: { responses: { 204: { description: "Deleted" }, 404: missing } },
    },
  },
};

/** A deleted note stays in the map as null, which the GET route forgets. */
const notes = new Map<string, string | null>();

const app = new Hono()
  .post("/notes", async (c) => {
    const text = (await c.req.json().catch(() => null))?.text;
    if (typeof text !== "string" || [...text].length > 200) return c.body(null, 400);
    const id = `note-${notes.size + 1001}`;
    notes.set(id, text);
    return c.json({ id, text }, 201);
  })
  .get("/notes/:id", (c) => {
    const id = c.req.param("id");
    return notes.has(id) ? c.json({ id, text: notes.get(id) }) : c.body(null, 404);
  })
  .delete("/notes/:id", (c) => {
    const id = c.req.param("id");
    if (typeof notes.get(id) !== "string") return c.body(null, 404);
    notes.set(id, null);
    return c.body(null, 204);
  });

const result = await Effect.runPromise(
  Property.check(conforms(document, app.fetch), { beforeEach: () => notes.clear() }),
);
if (result._tag !== "Falsified") throw new Error(`The bug was missed:\n${result.report}`);
console.log(result.report);
