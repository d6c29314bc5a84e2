import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Ref from "effect/Ref";
import { Machine, Property, Race } from "../../mod.ts";
import { falsify } from "../outcomes.ts";
import { after, atOnce, busy, counting, lostUpdate, times, together } from "./programs.ts";

const reportOf = async (program) =>
  (await falsify(Property.forAll(() => Race.explore(program)))).report;

/** The table's cells, by row, without their counts of steps. */
const cellsOf = (report) =>
  report.split("\n").filter((line) => line.includes("│")).map((line) =>
    line.split("│").map((cell) => cell.replace(/(: )?\d+ steps?/, "").trim())
  );

Deno.test("the report has a column for each fiber, with span names", async () => {
  const program = Effect.gen(function* () {
    const ref = yield* Ref.make(0);
    const add = Effect.flatMap(Ref.get(ref), (n) => Ref.set(ref, n + 1));
    yield* together(Effect.withSpan(add, "slow"), Effect.withSpan(Ref.set(ref, 5), "quick"));
    return (yield* Ref.get(ref)) !== 1;
  });
  const [header, ...rows] = cellsOf(await reportOf(program));
  assert.deepEqual(header, ["main", "fiber 1", "fiber 2"]);
  const story = rows.filter((cells) => /slow|quick/.test(cells.join()));
  assert.deepEqual(story.map((cells) => cells.map((cell) => cell.replace(", done", ""))), [
    ["", "slow, SWITCH", ""],
    ["", "", "quick"],
    ["", "slow", ""],
  ]);
});

Deno.test("a single fiber gets no table", async () => {
  assert.doesNotMatch(await reportOf(Effect.as(busy(3), false)), /Schedule|switch/);
});

Deno.test("a long run is cut down to the rows round its switch", async () => {
  const rounds = times(20, Effect.withSpan(Effect.yieldNow, "round"));
  const report = await reportOf(counting(after(rounds), after(rounds))());
  assert.match(report, /… \d+ more rows[^]*SWITCH/);
  assert.ok(cellsOf(report).length < 40);
});

Deno.test("among many fibers, the one that was switched has a column", async () => {
  const crowd = together(...Array(30).fill(Effect.yieldNow), lostUpdate());
  const report = await reportOf(Effect.map(crowd, (all) => all.at(-1)));
  const [header, ...rows] = cellsOf(report);
  const column = rows.map((cells) => cells.indexOf(", SWITCH")).find((index) => index >= 0);
  assert.deepEqual([header[column], header.at(-1)], ["fiber 32", "others"]);
  assert.ok(report.split("\n").every((line) => !line.includes("│") || line.length <= 100));
});

Deno.test("a branch and the fibers that it forks share a column", async () => {
  const take = (ref) => Effect.tap(Ref.get(ref), (n) => Ref.set(ref, n + 1));
  const tickets = Machine.command(Machine.make({ initial: 0, setup: () => Ref.make(0) }), "take", {
    run: (ref) => Effect.flatMap(Effect.forkChild(take(ref)), Fiber.join),
    check: (next, _input, ticket) => ticket === next,
    next: (next) => next + 1,
  });
  const { report } = await falsify(Machine.parallel(tickets, { maxLength: 1, maxPrefixLength: 0 }));
  assert.deepEqual(cellsOf(report)[0].filter((name) => name !== "main"), ["branch 1", "branch 2"]);
  assert.ok(report.split("\n").every((line) => line.length <= 100 || /Replay|file:/.test(line)));
});

Deno.test("a span's name stays text", async () => {
  const named = (effect) => Effect.withSpan(effect, "a\u001b[2J\nb");
  const report = await reportOf(counting(named, atOnce)());
  assert.ok(report.includes("a\\u001b[2J\\nb") && !report.includes("\u001b"));
});
