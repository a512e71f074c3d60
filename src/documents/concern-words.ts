import type { Concern } from './outline.ts';

/** The gravest first. */
export const CONCERN_WORDS: Record<Concern, [name: string, meaning: string]> = {
  macros: ['macros', 'They are not run or shown here, and can change what another reader sees.'],
  scripts: ['scripts', 'They are not run or shown here, and can change what another reader sees.'],
  'repeated-names': ['parts with the same name', 'Another program may take a different one of them.'],
  attachments: ['attachments', 'These files travel inside the document, and are not shown.'],
  'embedded-objects': ['embedded objects', 'These files travel inside the document, and are not shown.'],
  'dynamic-form': ['a dynamic form', 'Adobe Reader may show other pages and values than these.'],
  'hidden-sheets': ['hidden sheets', 'They are shown here, marked “hidden”.'],
  'hidden-rows': ['hidden rows', 'Those that hold anything are shown here, marked “hidden”.'],
  'hidden-columns': ['hidden columns', 'Those that hold anything are shown here, marked “hidden”.'],
  'hidden-values': ['a format that hides values', 'Such values are shown here, on a shaded ground.'],
  'hidden-text': ['hidden text', 'It is left off the pages. In Word, Show/Hide ¶ shows it in place.'],
  'hidden-layers': ['hidden layers', 'They are not shown, but a reader can turn them on.'],
  'tracked-changes': ['tracked changes', 'A reader can see what was deleted or changed.'],
  comments: ['comments', 'Their text is not shown here, but a reader can see it.'],
  'stored-data': ['data behind pivot tables', 'It is not shown, and may hold more than the sheets do.'],
  'external-links': ['external links', 'They are not followed. What they lead to is not signed.'],
  drawings: ['charts or drawings', 'They may be missing from this preview.'],
  'sheet-headers': ['page headers or footers', 'They appear in print, and are not shown here.'],
};

export function isConcern(value: unknown): value is Concern {
  return typeof value === 'string' && Object.hasOwn(CONCERN_WORDS, value);
}
