// Whole files, through all that `verify` does.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { ftruncateSync, openSync, writeSync } from 'node:fs';
import { Trust } from '../../src/core/trust/index.ts';
import { verifyFile } from '../../src/core/verify/verify.ts';
import { trusting } from '../support/formats.ts';
import { claimsOf } from './claims.ts';

/** As in a batch, a signer is judged once. The judgements are dropped now and then, so that they do not pile up. */
const BATCH_SIZE = 500;

export const firstFault = (findings) => findings.find(({ severity }) => severity !== 'info')?.code;

/** Gives a function that throws where a file passes with a claim that none of the samples makes. */
export async function checkerOfFiles(
  file,
  samples,
  { bytesOf = (sample) => sample, crls = trusting.crls, moreClaimsOf = () => [] } = {},
) {
  // Kept open, since a file that is emptied and closed again is flushed to the disk each time.
  const descriptor = openSync(file, 'w');
  let evidence;
  let trust = await Trust.load({ ...trusting, crls, onEvidence: (used) => evidence.push(used) });
  let count = 0;

  const examine = async (bytes) => {
    writeSync(descriptor, bytes, 0, bytes.length, 0);
    ftruncateSync(descriptor, bytes.length);
    evidence = [];
    if (++count % BATCH_SIZE === 0) trust = trust.asOf(trust.at);
    const handedOut = createHash('sha256');
    const report = await verifyFile(file, trust, {}, { onContent: (chunk) => void handedOut.update(chunk) });
    if (report.integrity !== 'intact') return { report, claims: [] };
    if (report.content) assert.equal(handedOut.digest('hex'), report.content.sha256);
    return {
      report,
      claims: [...claimsOf(report), ...(await moreClaimsOf({ report, bytes, file, evidence }))],
    };
  };

  const known = new Set();
  for (const sample of samples) {
    const { report, claims } = await examine(bytesOf(sample));
    assert.equal(report.verdict, 'valid', report.summary);
    for (const claim of claims) known.add(claim);
  }
  return async (bytes) => {
    const { report, claims } = await examine(bytes);
    for (const claim of claims) assert(known.has(claim), `it is not true that ${claim}`);
    if (report.verdict !== 'valid') return firstFault(report.findings) ?? assert.fail('no reason is given');
    assert.equal(report.integrity, 'intact');
    return 'valid';
  };
}
