/** How a parse ends without a value. @module */

/** What a parser returns in place of a value. */
export abstract class Halt {
  declare private readonly nominal: never;
}

/** The tree holds no value for this generator. It is thrown where it cannot be returned. */
export class GaveUp extends Halt {
  constructor(readonly reason: string) {
    super();
  }
}
