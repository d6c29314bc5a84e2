/**
 * Classic races among plain promises, written against the little that any scheduler offers. Each
 * gives whether it ended well. `fewest` is how many calls must be held back for it to end badly.
 */

/** Puts the calls of a function under a scheduler. */
export type Wrap = <Args extends unknown[], A>(
  work: (...args: Args) => Promise<A>,
) => (...args: Args) => Promise<A>;

export interface PromiseRace {
  readonly name: string;
  readonly fewest: number;
  /** Set if it was written after the orders were tuned, and scored once. */
  readonly isHeldOut?: boolean;
  readonly run: (wrap: Wrap) => Promise<boolean>;
}

/** A remote store, and a call that only takes time. */
function makeStore(wrap: Wrap, entries: Record<string, number> = {}) {
  const data = new Map(Object.entries(entries));
  const { get, set, wait } = {
    get: (key: string) => Promise.resolve(data.get(key) ?? 0),
    set: (key: string, value: number) => Promise.resolve(void data.set(key, value)),
    wait: () => Promise.resolve(),
  };
  const pause = wrap(wait);
  const waitFor = async (calls: number) => {
    for (let i = 0; i < calls; i++) await pause();
  };
  return { data, get: wrap(get), set: wrap(set), waitFor };
}

export const promiseRaces: readonly PromiseRace[] = [{
  name: "stale cache",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap, { a: 1 });
    const cache = new Map<string, number>();
    const read = async () => cache.get("a") ?? cache.set("a", await db.get("a")).get("a");
    await Promise.all([read(), db.set("a", 2).then(() => cache.delete("a"))]);
    return await read() === 2;
  },
}, {
  name: "double submit",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap);
    let orders = 0;
    const submit = async () => {
      if (await db.get("sent")) return;
      await db.set("sent", 1);
      orders++;
    };
    await Promise.all([submit(), db.waitFor(2).then(submit)]);
    return orders === 1;
  },
}, {
  name: "out-of-order responses",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap, { w: 1, wh: 2, whi: 3 });
    let shown = 0;
    const searches = [];
    for (const text of ["w", "wh", "whi"]) {
      searches.push(db.get(text).then((hits) => shown = hits));
      await db.waitFor(1);
    }
    await Promise.all(searches);
    return shown === 3;
  },
}, {
  name: "lost update",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap);
    const add = async () => db.set("n", await db.get("n") + 1);
    await Promise.all([add(), db.waitFor(3).then(add)]);
    return db.data.get("n") === 2;
  },
}, {
  name: "late cancel",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap);
    let [isCancelled, isSubscribed] = [false, false];
    const subscribe = async () => {
      await db.get("user");
      if (isCancelled) return;
      await db.get("channel");
      isSubscribed = true;
    };
    const cancel = () => void ([isCancelled, isSubscribed] = [true, false]);
    await Promise.all([subscribe(), db.waitFor(4).then(cancel)]);
    return !isSubscribed;
  },
}, {
  name: "token refreshed twice",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap);
    let refreshing: Promise<void> | undefined;
    let refreshes = 0;
    const request = async () => {
      if (await db.get("token")) return;
      await (refreshing ??= db.set("token", ++refreshes).finally(() => refreshing = undefined));
    };
    await Promise.all([request(), request(), request()]);
    return refreshes === 1;
  },
}, {
  name: "torn read of a transfer",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap, { a: 10, b: 0 });
    const transfer = db.set("a", 0).then(() => db.set("b", 10));
    const total = db.waitFor(3).then(async () => await db.get("b") + await db.get("a"));
    return (await Promise.all([transfer, total]))[1] === 10;
  },
}, {
  name: "lost wake-up",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap);
    let [isListening, isHandled] = [false, false];
    const consume = db.get("job").then((job) => job ? isHandled = true : isListening = true);
    const produce = db.set("job", 1).then(() => isHandled ||= isListening);
    await Promise.all([consume, produce]);
    return isHandled;
  },
}, {
  name: "pool closed under a long query",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap);
    let isOpen = true;
    const query = db.get("rows").then(() => isOpen);
    await db.waitFor(12);
    isOpen = false;
    return query;
  },
}, {
  name: "version check passed by A-B-A",
  fewest: 2,
  async run(wrap) {
    const db = makeStore(wrap, { owner: 1 });
    const audit = async () => {
      const [before, balance] = [await db.get("owner"), await db.get("balance")];
      return before !== 1 || await db.get("owner") !== 1 || balance === 0;
    };
    const borrow = async () => {
      await db.waitFor(1);
      for (const [key, value] of [["owner", 2], ["balance", 5], ["balance", 0], ["owner", 1]]) {
        await db.set(key as string, value as number);
      }
    };
    return (await Promise.all([audit(), borrow()]))[0];
  },
}, {
  name: "three replicas answer in reverse",
  fewest: 2,
  async run(wrap) {
    const db = makeStore(wrap, { a: 1, b: 2, c: 3 });
    const answers: number[] = [];
    await Promise.all(["a", "b", "c"].map(async (key) => answers.push(await db.get(key))));
    return answers.join() !== "3,2,1";
  },
}, {
  name: "write skew",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap, { ann: 1, bob: 1 });
    const leave = async (me: string, other: string) => {
      if (await db.get(me) + await db.get(other) === 2) await db.set(me, 0);
    };
    await Promise.all([leave("ann", "bob"), db.waitFor(4).then(() => leave("bob", "ann"))]);
    return db.data.get("ann")! + db.data.get("bob")! > 0;
  },
}, {
  name: "lock released by its former holder",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap, { lock: 1 });
    const release = async () => {
      if (await db.get("lock") === 1) await db.set("lock", 0);
    };
    const takeOver = async () => {
      await db.waitFor(2);
      await db.set("lock", 2);
      await db.waitFor(1);
      return await db.get("lock") === 2;
    };
    return (await Promise.all([release(), takeOver()]))[1];
  },
}, {
  name: "autosaves stored out of order",
  fewest: 1,
  async run(wrap) {
    const db = makeStore(wrap);
    const saves = [];
    for (let version = 1; version <= 5; version++) {
      saves.push(db.set("draft", version));
      await db.waitFor(2);
    }
    await Promise.all(saves);
    return db.data.get("draft") === 5;
  },
}, {
  name: "row skipped between two pages",
  fewest: 1,
  async run(wrap) {
    const rows = [1, 2, 3, 4, 5, 6, 7, 8];
    const page = wrap((start: number) => Promise.resolve(rows.slice(start, start + 2)));
    const removeFirst = wrap(() => Promise.resolve(rows.shift()));
    const seen: number[] = [];
    const list = async () => {
      for (let start = 0; start < 8; start += 2) seen.push(...await page(start));
    };
    await Promise.all([removeFirst(), list()]);
    return seen.includes(7);
  },
}, {
  name: "cache filled between two invalidations",
  fewest: 1,
  async run(wrap) {
    const [db, cache] = [makeStore(wrap, { a: 1 }), makeStore(wrap)];
    const read = async () => {
      if (!await cache.get("a")) await cache.set("a", await db.get("a"));
    };
    const write = async () => {
      await cache.set("a", 0);
      await db.set("a", 2);
      await db.waitFor(2);
      await cache.set("a", 0);
    };
    await Promise.all([read(), write()]);
    return cache.data.get("a") !== 1;
  },
}, {
  name: "count freed while it is taken again",
  fewest: 2,
  async run(wrap) {
    const db = makeStore(wrap, { users: 1, file: 1 });
    const close = async () => {
      await db.set("users", 0);
      if (await db.get("users") === 0) await db.set("file", 0);
    };
    const open = async () => {
      await db.waitFor(3);
      if (!await db.get("file")) return true;
      await db.set("users", 1);
      return !await db.get("file") || await db.get("file") === 1;
    };
    return (await Promise.all([close(), open()]))[1];
  },
}, {
  name: "majority read of three replicas goes back",
  fewest: 2,
  async run(wrap) {
    const db = makeStore(wrap);
    const read = async (...keys: string[]) =>
      Math.max(...await Promise.all(keys.map((key) => db.get(key))));
    const write = Promise.all(["a", "b", "c"].map((key) => db.set(key, 1)));
    const [first, second] = [await read("a", "b"), await read("b", "c")];
    await write;
    return first <= second;
  },
}, {
  name: "lease renewed after it was taken over",
  fewest: 1,
  isHeldOut: true,
  async run(wrap) {
    const db = makeStore(wrap, { leader: 1 });
    const renew = async () => {
      for (let i = 0; i < 2 && await db.get("leader") === 1; i++) await db.set("leader", 1);
    };
    await Promise.all([renew(), db.waitFor(5).then(() => db.set("leader", 2))]);
    return db.data.get("leader") === 2;
  },
}, {
  name: "index entry left by two renames",
  fewest: 1,
  isHeldOut: true,
  async run(wrap) {
    const db = makeStore(wrap, { name: 1, "index 1": 1 });
    const rename = async (name: number) => {
      await db.set(`index ${await db.get("name")}`, 0);
      await db.set("name", name);
      await db.set(`index ${name}`, 1);
    };
    await Promise.all([rename(2), db.waitFor(5).then(() => rename(3))]);
    return [1, 2, 3].filter((name) => db.data.get(`index ${name}`)).length === 1;
  },
}, {
  name: "last of four uploads is not noticed",
  fewest: 1,
  isHeldOut: true,
  async run(wrap) {
    const db = makeStore(wrap);
    let isComplete = false;
    await Promise.all([0, 1, 2, 3].map(async (part) => {
      await db.waitFor(3 * part);
      const done = await db.get("parts") + 1;
      await db.set("parts", done);
      isComplete ||= done === 4;
    }));
    return isComplete;
  },
}, {
  name: "event lost between a snapshot and a subscription",
  fewest: 1,
  isHeldOut: true,
  async run(wrap) {
    const db = makeStore(wrap);
    let [shown, isSubscribed] = [0, false];
    const follow = async () => {
      shown = await db.get("version");
      await db.waitFor(1);
      isSubscribed = true;
    };
    const publish = async () => {
      for (let version = 1; version <= 4; version++) {
        await db.set("version", version);
        if (isSubscribed) shown = version;
      }
    };
    await Promise.all([follow(), publish()]);
    return shown === 4;
  },
}];
