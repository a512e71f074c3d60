import type { Answer, Argument, Bridge, Problem, Requests } from '../contract/bridge.ts';

export const bridge: Bridge = (window as unknown as { sealbench: Bridge }).sealbench;

export type Outcome<Result> =
  { result: Result; problem?: undefined } | { result?: undefined; problem: Problem };
export type Reply<Name extends keyof Requests> = Outcome<Answer<Name>>;

/** Asks the main process. A failure comes back as a problem to show, never as an exception. */
export function ask<Name extends keyof Requests>(name: Name, argument: Argument<Name>): Promise<Reply<Name>> {
  return bridge.request(name, argument);
}
