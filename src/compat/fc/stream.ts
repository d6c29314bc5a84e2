/** fast-check's lazy sequence, which custom arbitraries return from `shrink`. @module */

/** The methods that {@link Stream} defines itself. Newer iterators have others of these names. */
type Own =
  | "next"
  | "flatMap"
  | "map"
  | "filter"
  | "drop"
  | "take"
  | "dropWhile"
  | "takeWhile"
  | "join"
  | "has"
  | "every"
  | typeof Symbol.iterator;

/** It also has the runtime's iterator helpers, as the iterators of fast-check 5 do. */
export interface Stream<T> extends Omit<IteratorObject<T, undefined>, Own> {}

/** A sequence that can be read once. Its methods read no more of it than they need. */
export class Stream<T> implements IterableIterator<T> {
  constructor(private readonly source: IterableIterator<T>) {}

  static nil<T>(): Stream<T> {
    return Stream.of();
  }
  static of<T>(...elements: Array<T>): Stream<T> {
    return new Stream(elements.values());
  }

  next(): IteratorResult<T> {
    return this.source.next();
  }
  [Symbol.iterator](): Stream<T> {
    return this;
  }
  flatMap<U>(f: (value: T, index: number) => Iterable<U> | Iterator<U>): Stream<U> {
    return stream(function* (values) {
      let index = 0;
      for (const value of values) {
        const inner = f(value, index++);
        yield* Symbol.iterator in inner ? inner : { [Symbol.iterator]: () => inner };
      }
    }(this));
  }
  map<U>(f: (value: T, index: number) => U): Stream<U> {
    return this.flatMap((value, index) => [f(value, index)]);
  }
  filter<U extends T>(f: (value: T, index: number) => value is U): Stream<U>;
  filter(f: (value: T, index: number) => unknown): Stream<T>;
  filter(f: (value: T, index: number) => unknown): Stream<T> {
    return this.flatMap((value, index) => f(value, index) ? [value] : []);
  }
  dropWhile(f: (value: T) => boolean): Stream<T> {
    let hasStarted = false;
    return this.filter((value) => hasStarted ||= !f(value));
  }
  drop(count: number): Stream<T> {
    return this.dropWhile(() => count-- > 0);
  }
  takeWhile(f: (value: T) => boolean): Stream<T> {
    return stream(function* (values) {
      for (const value of values) {
        if (!f(value)) return;
        yield value;
      }
    }(this));
  }
  take(count: number): Stream<T> {
    return stream(function* (values) {
      for (let next; count-- > 0 && !(next = values.next()).done;) yield next.value;
    }(this));
  }
  join(...others: Array<Iterable<T>>): Stream<T> {
    return Stream.of<Iterable<T>>(this, ...others).flatMap((values) => values);
  }
  has(f: (value: T) => boolean): [boolean, T | null] {
    const { done, value } = this.filter(f).next();
    return done ? [false, null] : [true, value];
  }
  every(f: (value: T, index: number) => unknown): boolean {
    return !!this.filter((value, index) => !f(value, index)).next().done;
  }
  getNthOrLast(index: number): T | null {
    let last: T | null = null;
    for (last of this.take(index + 1));
    return last;
  }
}

Object.setPrototypeOf(Stream.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())));

/** The {@link Stream} of an iterator. */
export const stream = <T>(source: IterableIterator<T>): Stream<T> => new Stream(source);
