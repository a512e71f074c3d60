// The contract between the page and the main process. Types only: this is all that the page may import.
import type { Settled } from '../core/base/rpc.ts';
import type { CheckEvents, CheckRequests } from './checking.ts';
import type { ShellEvents, ShellRequests } from './shell.ts';
import type { PreviewRequests } from './previews.ts';
import type { RepositoryEvents, RepositoryRequests } from './repository.ts';
import type { SettingsRequests } from './settings.ts';
import type { SignEvents, SignRequests } from './signing.ts';

export type { Problem } from '../core/base/errors.ts';
export type { Check } from '../core/report/checks.ts';
export type { Fact } from '../core/report/facts.ts';
export type { Standing, Tone } from '../core/report/standing.ts';
export type { Report } from '../core/report/report.ts';
export type * from './checking.ts';
export type * from './shell.ts';
export type * from './previews.ts';
export type * from './repository.ts';
export type * from './settings.ts';
export type * from './signing.ts';

/** What the page asks of the main process. */
export interface Requests
  extends ShellRequests, PreviewRequests, SignRequests, CheckRequests, RepositoryRequests, SettingsRequests {}

/** What the main process tells the page. */
export interface Events extends ShellEvents, SignEvents, CheckEvents, RepositoryEvents {}

export type Argument<Name extends keyof Requests> = Parameters<Requests[Name]>[0];
export type Answer<Name extends keyof Requests> = ReturnType<Requests[Name]>;

export interface Bridge {
  request<Name extends keyof Requests>(name: Name, argument: Argument<Name>): Promise<Settled<Answer<Name>>>;
  /** Returns the function that stops listening. */
  on<Name extends keyof Events>(name: Name, listener: (news: Events[Name]) => void): () => void;
}
