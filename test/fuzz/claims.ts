// What a report says is signed, as lines of text. A changed file may make only the claims that some sound file makes.
import assert from 'node:assert/strict';
import { SaxesParser } from 'saxes';
import { fingerprintOf } from '../../src/core/crypto/hashes.ts';
import { readOcspResponse } from '../../src/core/trust/revocation/ocsp-response.ts';
import { unzip } from '../support/dcarc.ts';
import { childrenOf } from '../support/der.ts';
import { authorityTwin, forger } from './samples.ts';

const isForgers = ({ sha256 }) => sha256 === forger.sha256;

/** Each signed part, with the places of its signers. White space is not signed in a VERS object. */
function signedParts({ format, content, documents, details = [] }) {
  if (!documents) return [{ part: content.sha256, signedBy: [0] }];
  const fixed = (text) => (format === 'veo' ? text.replace(/\s/g, '') : text);
  // An image is named after its file, and a tab can make a VERS document's name unusable.
  const named = format === 'png' ? [] : documents.filter(({ name }) => name !== null);
  return [
    ...documents.map(({ sha256, signedBy }) => ({ part: sha256, signedBy })),
    ...named.map(({ name, sha256, signedBy }) => ({ part: `${sha256} as ${fixed(name)}`, signedBy })),
    ...details.map(({ value, signedBy }) => ({ part: fixed(value), signedBy })),
  ];
}

/** Of an intact file. Who signed is not known until it is valid, since a certificate may have been changed. */
export function claimsOf(report) {
  const { format, verdict, content, signatures, bundle } = report;
  const claims = [];
  for (const { part, signedBy } of signedParts(report)) {
    for (const signer of signedBy.map((place) => signatures[place]).filter((each) => !isForgers(each))) {
      claims.push(`someone signed ${part}`);
      if (verdict === 'valid') claims.push(`${signer.sha256} signed ${part}`);
    }
  }
  for (const signature of signatures.filter((each) => !isForgers(each))) {
    const { sha256, algorithm, claimedTime, provenTime, timestampAuthority } = signature;
    const act = `${sha256} signed with ${algorithm}`;
    if (verdict === 'valid') claims.push(`${sha256} is a signer`);
    // Where Sealbench signs a time, it signs the certificate too.
    if (claimedTime && !format.startsWith('veo')) claims.push(`${act} at ${claimedTime}`);
    if (provenTime) claims.push(`${timestampAuthority} saw at ${provenTime} that ${act}`);
  }
  if (bundle?.timestampedAt) claims.push(`${content.sha256} existed at ${bundle.timestampedAt}`);
  return claims;
}

/** A report shows no lock and no certificate block, so another parser reads them. */
export function claimsOfBlocks({ report, bytes }) {
  if (report.signatures.some(isForgers)) return [];
  const isChecked = report.findings.every(({ code }) => code !== 'certificate-block-incomplete');
  const claims = [];
  const parser = new SaxesParser();
  let text = '';
  parser.on('opentag', () => (text = ''));
  for (const kind of ['text', 'cdata']) parser.on(kind, (more) => (text += more));
  parser.on('closetag', ({ name }) => {
    if (name === 'vers:Signature' || (name === 'vers:Certificate' && isChecked))
      claims.push(`${name} ${fingerprintOf(Buffer.from(text, 'base64'))} was checked`);
  });
  parser.write(bytes.toString()).close();
  return claims;
}

/** The signed part of each list and answer that was relied on. Throws where a member is not what its name says. */
export async function claimsOfBundle({ report, file, evidence }) {
  for (const [name, data] of Object.entries(await unzip(file)))
    if (/[\da-f]{64}/.test(name)) assert(name.includes(fingerprintOf(data)), `${name} is misnamed`);
  // A report does not name a bundle's timestamp authority.
  const usesTwin = evidence.some(({ certificates }) =>
    certificates.some((der) => der.equals(authorityTwin.der)),
  );
  assert(!(usesTwin && report.bundle?.timestampedAt), 'a timestamp passed under another certificate');
  const bodies = evidence.flatMap(({ crls, ocspResponses }) => [
    ...crls.map((der) => childrenOf(der)[0]),
    ...ocspResponses.map((der) => readOcspResponse(der).signed.data),
  ]);
  return bodies.map((body) => `an issuer said ${fingerprintOf(body)}`);
}
