/** A difference that can alter what is shown. A certification allows the first two kinds, or one, or neither. */
export interface Change {
  kind: 'form' | 'annotation' | 'document';
  /** A clause: "a page was changed". */
  what: string;
}

/** The least DocMDP permission under which each is allowed (ISO 32000 section 12.8.2.2). */
const PERMISSION_NEEDED = { form: 2, annotation: 3, document: Infinity };

export function isForbidden({ kind }: Change, permission: number): boolean {
  return permission < PERMISSION_NEEDED[kind];
}

/** For what cannot be judged. It is not known to be forbidden, unless every change is. */
export function doubt(what: string): Change {
  return { kind: 'form', what };
}
