/** A PDF's structure is broken, past a limit, or open to two readings. The message is a clause: "a page is missing". */
export class Unreadable extends Error {}

/** Gives that as a value. Any other error is thrown on. */
export function orUnreadable<T>(read: () => T): T | Unreadable {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}

/** What one file may cost. A small file can unpack to any size, and can have one stretch read many times. */
export class Allowance {
  readonly #things: string;
  #left: number;

  constructor(max: number, things: string) {
    this.#left = max;
    this.#things = things;
  }

  get left(): number {
    return this.#left;
  }

  spend(amount: number): void {
    if ((this.#left -= amount) < 0) throw new Unreadable(`it has more ${this.#things} than Sealbench reads`);
  }
}
