import { type Problem, SealbenchError, toProblem } from './errors.ts';

/** One end of a channel to another process. Messages must survive structured cloning. */
export interface Port {
  send(message: unknown): void;
  onMessage(listener: (message: unknown) => void): void;
}

/** A process that this one started. */
export interface ChildPort extends Port {
  onExit(listener: () => void): void;
  kill(): void;
}

type Methods<T> = { [Name in keyof T]: (argument: never) => unknown };

type Message =
  | { id: number; method: string; argument: unknown }
  | { id: number; result: unknown }
  | { id: number; problem: Problem };

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** Typed calls in both directions between two of Sealbench's own processes. */
export class Peer<Remote extends Methods<Remote>> {
  readonly #port: Port;
  readonly #pending = new Map<number, Pending>();
  #nextId = 0;
  #failure: Error | undefined;

  constructor(port: Port, local: object = {}) {
    this.#port = port;
    port.onMessage((message) => void this.#receive(message as Message, local));
  }

  call<Name extends keyof Remote & string>(
    method: Name,
    argument: Parameters<Remote[Name]>[0],
  ): Promise<Awaited<ReturnType<Remote[Name]>>> {
    if (this.#failure) return Promise.reject(this.#failure);
    return new Promise((resolve, reject) => {
      const id = this.#nextId++;
      this.#pending.set(id, { resolve, reject });
      this.#port.send({ id, method, argument });
    });
  }

  /** Fails every waiting and later call, once the other process is gone. The first reason stands. */
  fail(reason: Error): void {
    this.#failure ??= reason;
    for (const pending of this.#pending.values()) pending.reject(this.#failure);
    this.#pending.clear();
  }

  async #receive(message: Message, local: object): Promise<void> {
    if ('method' in message) {
      const handler = Reflect.get(local, message.method) as (argument: unknown) => unknown;
      const answer = await settle(() => handler.call(local, message.argument));
      if (!this.#failure) this.#port.send({ id: message.id, ...answer });
      return;
    }
    const pending = this.#pending.get(message.id);
    this.#pending.delete(message.id);
    if ('problem' in message)
      pending?.reject(new SealbenchError(message.problem.code, message.problem.message));
    else pending?.resolve(message.result);
  }
}

export type Settled<T> = { result: T } | { problem: Problem };

/** Runs work and gives its outcome as plain data. */
export async function settle<T>(work: () => T | Promise<T>): Promise<Settled<T>> {
  try {
    return { result: await work() };
  } catch (error) {
    return { problem: toProblem(error) };
  }
}
