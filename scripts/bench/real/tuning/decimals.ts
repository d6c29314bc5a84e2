/** Decimals and formatted numbers. */

import { array, int, tuple } from "../../shape.ts";
import { bug, law } from "../bug.ts";

const minimumAgreesWithMath = law(
  ({ float }) => array(float, { minLength: 1 }),
  (BigNumber, xs) => Object.is(BigNumber.minimum(...xs).toNumber(), Math.min(...xs)),
);

const printsAsNumberDoes = law(
  ({ float }) => float,
  (BigNumber, x) => new BigNumber(`${x}`).toPrecision() === x.toPrecision(),
);

const dividesAsBigintDoes = law(
  ({ bigint }) => tuple(bigint, bigint),
  (BigNumber, [a, b]) => BigInt(new BigNumber(`${a}`).divToInt(`${b}`).toFixed()) === a / b,
);

const separatorsOnlyGroupDigits = law(
  () => int(),
  (bytes, n) => !/\.\d*,/.test(bytes.format(n, { decimalPlaces: 4, thousandsSeparator: "," })),
);

const negationOnlyAddsASign = law(() => int(1), (bytes, n) => bytes(-n) === `-${bytes(n)}`);

export const decimals = [
  bug("bignumber.js: a division never ends", ["2.0.3", "2.0.5"], dividesAsBigintDoes, [
    10n ** 42n,
    5000002500001250000600000000n,
  ]),
  bug(
    "bignumber.js: toPrecision without an argument differs from toString",
    ["8.0.1", "8.0.2"],
    printsAsNumberDoes,
    1e21,
  ),
  bug("bignumber.js: the minimum of 0 and -0 is 0", ["9.1.1", "9.1.2"], minimumAgreesWithMath, [
    0,
    -0,
  ]),
  bug("bytes: a negative size gets no unit", ["0.3.0", "1.0.0"], negationOnlyAddsASign, 1024),
  bug(
    "bytes: the thousands separator lands among the decimals",
    ["3.1.0", "3.1.1"],
    separatorsOnlyGroupDigits,
    1025,
  ),
];
