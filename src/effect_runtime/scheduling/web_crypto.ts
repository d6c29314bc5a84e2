/** Replaces the randomness of Effect's unstable `WebCrypto` service, without loading it. @module */
import * as Context from "effect/Context";

/** `SecureRandom.layerWebCrypto` reads this service, for its UUIDs, ULIDs and random bytes. */
const WebCrypto = Context.Service<never, Crypto>("effect/crypto/WebCrypto");

/** Adds a `WebCrypto` whose random bytes come from `nextByte`. All else is the one in force. */
export function withRandomBytes(
  context: Context.Context<never>,
  outer: Context.Context<never>,
  nextByte: () => number,
): Context.Context<never> {
  const hex = (bytes: number): string =>
    Array.from({ length: bytes }, () => nextByte().toString(16).padStart(2, "0")).join("");
  const crypto: Crypto = {
    get subtle() {
      return (Context.getOrUndefined(outer, WebCrypto) ?? globalThis.crypto).subtle;
    },
    getRandomValues(array) {
      const { buffer, byteOffset, byteLength } = array as ArrayBufferView;
      const bytes = new Uint8Array(buffer, byteOffset, byteLength);
      for (let i = 0; i < byteLength; i++) bytes[i] = nextByte();
      return array;
    },
    randomUUID: () => `${hex(4)}-${hex(2)}-4${hex(2).slice(1)}-8${hex(2).slice(1)}-${hex(6)}`,
  };
  return Context.add(context, WebCrypto, crypto);
}
