import type { Answer, Argument, Bridge, Events, Problem, Requests } from '../contract/bridge.ts';

export const bridge: Bridge = (window as unknown as { sealbench: Bridge }).sealbench;

export type Outcome<Result> =
  { result: Result; problem?: undefined } | { result?: undefined; problem: Problem };
export type Reply<Name extends keyof Requests> = Outcome<Answer<Name>>;

/** Asks the main process. A failure comes back as a problem to show, never as an exception. */
export function ask<Name extends keyof Requests>(name: Name, argument: Argument<Name>): Promise<Reply<Name>> {
  return bridge.request(name, argument);
}

/** Each change makes the screen go over its list and draw it, so a batch's results are handed over in groups. */
const GROUPING_MILLISECONDS = 250;

export interface Listening {
  flush(): void;
  stop(): void;
}

/** Listens for an event, and passes on what came a few times a second. `flush` passes it on now. */
export function onInGroups<Name extends keyof Events>(
  name: Name,
  listener: (news: Events[Name]) => void,
): Listening {
  const arrived: Events[Name][] = [];
  const flush = (): void => {
    for (const news of arrived.splice(0)) listener(news);
  };
  const stop = bridge.on(name, (news) => {
    if (arrived.push(news) === 1) setTimeout(flush, GROUPING_MILLISECONDS);
  });
  return { flush, stop };
}
