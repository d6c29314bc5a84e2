import assert from "node:assert/strict";
import { Display } from "../../src/cli/display.ts";
import { FuzzedProperty } from "../../src/cli/findings.ts";
import { reportOf } from "../../src/cli/report.ts";
import { nextTurn } from "../../src/cli/schedule.ts";

/** A property that found its branches at once, and has run for `idle` milliseconds since. */
function property(name, idle = 0, branches = [0]) {
  const made = new FuzzedProperty(name);
  made.addProgress(1000, 100, [["/a.js", branches]], 100);
  made.addProgress(0, idle, [], 100 + idle);
  return made;
}

const fileOf = (...properties) => ({
  properties: new Map(properties.map((one) => [one.name, one])),
  overhead: 100,
  charged: 0,
});

Deno.test("more time goes to properties that still find branches, and none to a failed one", () => {
  const failed = Object.assign(property("failed"), { failure: "no" });
  const files = [
    fileOf(property("new"), property("old", 60_000), failed),
    fileOf(property("far", 60_000)),
  ];
  const spent = { new: 0, old: 0, failed: 0, far: 0 };
  for (let left = 600_000, turn; (turn = nextTurn(files, left, 600_000));) {
    left -= turn.file.overhead;
    for (const [name, millis] of turn.slices) {
      (spent[name] += millis, left -= millis);
    }
  }
  assert.equal(spent.failed, 0);
  for (const idle of [spent.old, spent.far]) {
    assert.ok(idle > 20_000 && spent.new > 5 * idle);
  }
});

function shown(isLive, use) {
  let text = "";
  use(
    new Display(
      { columns: 70, rows: 8, write: (more) => text += more },
      isLive,
    ),
  );
  return text;
}

Deno.test("a terminal gets a table that fits it and is redrawn, and a pipe a line now and then", () => {
  const properties = Array.from(
    { length: 9 },
    (_, i) => property(`\x1b[2J${"long ".repeat(20)}${i}`),
  );
  const live = shown(true, (display) => {
    for (const elapsed of [500, 3100]) display.update({ properties, elapsed });
  });
  const [, second] = live.split("\x1b[6A\x1b[J");
  const lines = second.replace("\x1b[?7l", "").replace("\x1b[?7h", "").trimEnd()
    .split("\n");
  assert.match(
    lines[0],
    /^Property +Cases +Cases\/s +Branches +Last new +State$/,
  );
  assert.match(lines[1], /^….* long 0 +1,000 +10,000 +1 +3s ago +ok$/);
  assert.equal(lines[4], "and 6 more");
  assert.ok(
    lines.length === 6 &&
      lines.every((line) => line.length < 70 && !line.includes("\x1b")),
  );
  const plain = shown(false, (display) => {
    for (let elapsed = 0; elapsed <= 9000; elapsed += 250) {
      display.update({ properties, elapsed });
    }
  });
  assert.deepEqual(
    plain.match(/^\d+s: 9 properties, 9,000 cases/gm).map((line) => line[0]),
    [
      "2",
      "4",
      "8",
    ],
  );
  assert.ok(!plain.includes("\x1b"));
});

Deno.test("the report marks the code that no case reached, and keeps all text as text", () => {
  const text =
    'function f(x) {\r\n  if (x) return "<i>";\r\n  return g();\r\n}\r\nfunction g() {}\r\n';
  const spans = [[1, 0, 4, 1], [2, 22, 3, 13], [2, 9, 2, 22], [5, 0, 5, 15]];
  const sources = new Map([["/a.js", { spans, ran: new Set([0, 2, 3]) }]]);
  const failed = Object.assign(property("<img src=x>", 0, [0, 2]), {
    failure: "</pre><script>",
  });
  const html = reportOf(
    { properties: [failed], sources, elapsed: 1000 },
    () => ({ name: "<a>", text }),
  );
  const marked = (name) =>
    Array.from(
      html.matchAll(new RegExp(`"line"><span class="${name}">(.*?)<`, "g")),
      ([, code]) => code,
    );
  assert.deepEqual(marked("missed"), ["  return g();"]);
  assert.deepEqual(marked("outside"), ["function g() {}"]);
  assert.doesNotMatch(html, /<(img|script|i|a)\b/);
});
