import type { Concern } from '../outline.ts';
import type { OfficePackage } from './package.ts';

/** A part can have any name, so it is told by how another refers to it. */
const BY_RELATIONSHIP: [Concern, RegExp][] = [
  ['macros', /^(?:vbaProject|xl(?:Intl)?Macrosheet)$/],
  ['embedded-objects', /^(?:oleObject|package|control|aFChunk)$/],
  ['external-links', /^(?:externalLink|connections)$/],
  ['tracked-changes', /^revisionHeaders$/],
  ['stored-data', /^(?:pivotCacheRecords|powerPivotData)$/],
  ['drawings', /^(?:chart|chartEx|chartsheet|diagramData)$/],
];

/** And by its usual name, since one that nothing refers to travels with the file all the same. */
const BY_NAME: [Concern, RegExp][] = [
  ['macros', /vbaProject\.bin$/i],
  ['embedded-objects', /\/(?:embeddings|activeX)\//i],
  ['drawings', /\.[ew]mf$/i],
];

/** What Word and Excel files can both hold. */
export async function packageConcerns(office: OfficePackage): Promise<Set<Concern>> {
  const concerns = new Set<Concern>(office.archive.hasRepeatedNames ? ['repeated-names'] : []);
  for (const { name } of office.archive.members) {
    for (const [concern, pattern] of BY_NAME) if (pattern.test(name)) concerns.add(concern);
    if (!/(?:^|\/)_rels\/[^/]+\.rels$/.test(name)) continue;
    const owner = name.replace(/_rels\/([^/]+)\.rels$/, '$1');
    for (const { type, isExternal } of await office.relationshipsOf(owner)) {
      if (isExternal) concerns.add('external-links');
      for (const [concern, pattern] of BY_RELATIONSHIP) if (pattern.test(type)) concerns.add(concern);
    }
  }
  return concerns;
}
