import type * as z from 'zod/mini';

/** What answers a group of the bridge's requests. */
export type HandlersOf<Group> = {
  [Name in keyof Group]: Group[Name] extends (argument: infer Argument) => infer Answer
    ? (argument: Argument) => Answer | Promise<Answer>
    : never;
};

/** What checks their arguments. */
export type ShapesOf<Group> = {
  [Name in keyof Group]: Group[Name] extends (argument: infer Argument) => unknown
    ? z.ZodMiniType<Argument>
    : never;
};
