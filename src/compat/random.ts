/** The random source that fast-check's arbitraries draw from. @module */
import { uniformBigInt } from "pure-rand/distribution/uniformBigInt";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { mix } from "../picking/rng.ts";
import { Misuse } from "../usage.ts";

/** A generator of pure-rand 8. */
export interface RandomGenerator {
  next(): number;
  clone(): RandomGenerator;
  getState(): ReadonlyArray<number>;
}

/** An arbitrary's filter retries without limit, and only its random source can stop it. */
const MAX_DRAWS = 10_000_000;

/** How fast-check 3 writes a wide integer: in 32-bit words, the highest first. */
interface Words {
  readonly sign: number;
  readonly data: ReadonlyArray<number>;
}

const fromWords = ({ sign, data }: Words): bigint =>
  BigInt(sign) * data.reduce((high, word) => high << 32n | BigInt(word), 0n);

function toWords(value: bigint): Words {
  const [sign, data] = [value < 0n ? -1 : 1, [] as Array<number>];
  for (let rest = BigInt(sign) * value; rest > 0n || data.length === 0; rest >>= 32n) {
    data.unshift(Number(BigInt.asUintN(32, rest)));
  }
  return { sign, data };
}

/** Stands in for fast-check's `Random`, so that an arbitrary of any installed version can run. */
export class Random {
  private draws = 0;

  constructor(private readonly source: RandomGenerator) {}

  clone(): Random {
    return new Random(this.source.clone());
  }
  getState(): ReadonlyArray<number> {
    return this.source.getState();
  }
  nextInt(min = -(2 ** 31), max = 2 ** 31 - 1): number {
    return uniformInt(this.counted(), min, max);
  }
  nextBigInt(min: bigint, max: bigint): bigint {
    return uniformBigInt(this.counted(), min, max);
  }
  nextArrayInt(min: Words, max: Words): Words {
    return toWords(this.nextBigInt(fromWords(min), fromWords(max)));
  }
  next(bits: number): number {
    return this.nextInt(0, 2 ** bits - 1);
  }
  nextBoolean(): boolean {
    return this.next(1) === 1;
  }
  nextDouble(): number {
    return this.next(53) / 2 ** 53;
  }

  private counted(): RandomGenerator {
    if (++this.draws <= MAX_DRAWS) return this.source;
    throw new Misuse(
      `fromArbitrary: the arbitrary drew ${MAX_DRAWS} random numbers for one value; ` +
        "a filter in it may reject everything",
    );
  }
}

/** Tokens depend on the numbers that a seed gives, so this must not change. */
export const randomFrom = (seed: number): Random =>
  new Random(xoroshiro128plusFromState([0, 1, 2, 3].map((word) => mix(seed, word))));
