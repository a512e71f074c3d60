import { type ChildPort, Peer } from '../../core/base/rpc.ts';

interface Running<Calls extends Record<keyof Calls, (argument: never) => unknown>> {
  child: ChildPort;
  peer: Peer<Calls>;
  exited: Promise<void>;
}

/** A process that starts on first use, and again after it crashed or was stopped. */
export class OnDemandProcess<Calls extends Record<keyof Calls, (argument: never) => unknown>> {
  readonly #launch: () => ChildPort;
  readonly #crash: Error;
  readonly #answers: object | undefined;
  #running: Running<Calls> | undefined;
  #warmingUp: NodeJS.Timeout | undefined;

  /** Waiting calls fail with `crash` if it ends by itself. `answers` holds what it may call in turn. */
  constructor(launch: () => ChildPort, crash: Error, answers?: object) {
    this.#launch = launch;
    this.#crash = crash;
    this.#answers = answers;
  }

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  peer(): Peer<Calls> {
    return (this.#running ??= this.#start()).peer;
  }

  /** Starts it ahead of use, so that the first file does not wait for it. */
  warmUpIn(milliseconds: number): void {
    this.#warmingUp = setTimeout(() => this.peer(), milliseconds).unref();
  }

  /** Waiting calls fail with `reason`. */
  async stop(reason: Error): Promise<void> {
    clearTimeout(this.#warmingUp);
    const running = this.#running;
    this.#running = undefined;
    running?.peer.fail(reason);
    running?.child.kill();
    await running?.exited;
  }

  #start(): Running<Calls> {
    const child = this.#launch();
    const peer = new Peer<Calls>(child, this.#answers);
    const exited = new Promise<void>((resolve) => {
      child.onExit(() => {
        if (this.#running?.child === child) this.#running = undefined;
        peer.fail(this.#crash);
        resolve();
      });
    });
    return { child, peer, exited };
  }
}
