import { readFileSync } from 'node:fs';
import path from 'node:path';
import { SHARED } from './needs.ts';

const FOLDER = path.join(SHARED, 'data/pkits');
export const AT = '2020-01-01T00:00:00Z';

export function loadCases() {
  return JSON.parse(readFileSync(path.join(FOLDER, 'cases.json'), 'utf8')).map((each) => {
    const certificates = each.certs.map((name) => path.join(FOLDER, 'certs', name));
    const crls = each.crls.map((name) => path.join(FOLDER, 'crls', name));
    return {
      ...each,
      anchor: certificates[0],
      pool: certificates.slice(1, -1),
      target: certificates.at(-1),
      crls,
    };
  });
}

/** Each case as a call of the library. */
export const pkitsCalls = () =>
  loadCases().map((each) => [
    'checkCertificate',
    each.target,
    {
      anchors: [each.anchor],
      certificates: each.pool,
      crls: each.crls,
      at: new Date(AT),
      offline: true,
      policies: each.initialPolicySet,
      explicitPolicy: each.explicitPolicy,
      inhibitMapping: each.inhibitPolicyMapping,
      inhibitAny: each.inhibitAnyPolicy,
    },
  ]);
