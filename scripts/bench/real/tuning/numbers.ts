/** Big integers, with `bigint` and `number` as their models. */

import { int, tuple } from "../../shape.ts";
import { bug, law } from "../bug.ts";

const agreesWithBigint = (method: string, model: (a: bigint, b: bigint) => bigint) =>
  law(
    ({ bigint }) => tuple(bigint, bigint),
    (big, [a, b]) => `${big(`${a}`)[method](`${b}`)}` === `${model(a, b)}`,
  );

const shiftsAsBigintDoes = law(
  ({ bigint }) => tuple(bigint, int(0, 100)),
  (big, [a, bits]) => `${big(`${a}`).shiftRight(bits)}` === `${a >> BigInt(bits)}`,
);

const wholeFloatRoundTrip = law(
  ({ float }) => float,
  (big, x) => +big(Math.trunc(x)) === Math.trunc(x),
);

/** The methods of bn.js that end in `n` take a number of at most 26 bits. */
const agreesOnSmallOperand = (method: string, model: (a: bigint, b: bigint) => bigint) =>
  law(
    ({ bigint }) => tuple(bigint, int(1 - 2 ** 26, 2 ** 26 - 1)),
    (BN, [a, b]) => new BN(`${a}`)[method](b).eq(new BN(`${model(a, BigInt(b))}`)),
  );

export const numbers = [
  bug(
    "big-integer: a right shift of a negative number rounds up",
    ["1.4.12", "1.5.7"],
    shiftsAsBigintDoes,
    [-1n, 56],
  ),
  bug(
    "big-integer: subtraction borrows wrongly",
    ["1.6.0", "1.6.4"],
    agreesWithBigint("subtract", (a, b) => a - b),
    [10000000n, 9900000000000000n],
  ),
  bug("big-integer: a large float loses digits", ["1.6.9", "1.6.10"], wholeFloatRoundTrip, 1.1e21),
  bug(
    "bn.js: muln ignores the sign of its operand",
    ["4.12.0", "5.0.0"],
    agreesOnSmallOperand("muln", (a, b) => a * b),
    [1n, -1],
  ),
  bug(
    "bn.js: addn gives a negative zero",
    ["5.0.0", "5.1.0"],
    agreesOnSmallOperand("addn", (a, b) => a + b),
    [-1n, 1],
  ),
  bug(
    "bn.js: muln by zero does not equal zero",
    ["5.2.1", "5.2.2"],
    agreesOnSmallOperand("muln", (a, b) => a * b),
    [67108864n, 0],
  ),
];
