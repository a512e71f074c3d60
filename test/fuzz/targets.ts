// What is fuzzed. A target has sound `samples`, a `mutate` that makes bytes of one, and a `check` that throws
// where those bytes break a promise, and otherwise names what became of them.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { checkSignature } from '../../src/core/formats/dcarc/check-signature.ts';
import { readSignature } from '../../src/core/formats/dcarc/read-signature.ts';
import { VERSIONS } from '../../src/core/formats/dcarc/versions.ts';
import { asViolation } from '../../src/core/formats/dcarc/violation.ts';
import { verdictOf } from '../../src/core/report/findings.ts';
import { Trust } from '../../src/core/trust/index.ts';
import { CrlEntries } from '../../src/core/trust/revocation/crl-entries.ts';
import { Certificate } from '../../src/core/x509/certificate.ts';
import { directoryName } from '../../src/core/x509/general-name.ts';
import { formatName, parseName } from '../../src/core/x509/name-text.ts';
import { nameKey } from '../../src/core/x509/name.ts';
import { CONTENT, ISSUER } from '../support/dcarc.ts';
import { contentOf, integer, sequence, tlv } from '../support/der.ts';
import { ca, person, root, trusting } from '../support/formats.ts';
import { inDays } from '../support/pki.ts';
import { crlEntry, crlOf, onlyReasons } from '../support/revocation.ts';
import { filesOf } from '../support/trust.ts';
import { zip } from '../support/zip.ts';
import { checkerOfFiles, firstFault } from './check-file.ts';
import { claimsOfBlocks, claimsOfBundle } from './claims.ts';
import {
  forgeBundle,
  forgeCrl,
  forgeDcarc,
  forgeImage,
  forgeList,
  forgeSignatureXml,
  forgeVeo,
} from './forge.ts';
import { mutateBundle, mutateDcarc, mutateImage, mutateVeo3 } from './mutate-files.ts';
import { mutateDer, mutateText, mutateXml, valuesIn } from './mutate.ts';
import { pdfTarget, pdfUpdateTarget } from './pdf.ts';
import { bundleSamples, dcarcSamples, iosSamples, pngSamples, veo3Samples, veoSamples } from './samples.ts';
import { mppTarget, xerTarget } from './schedules.ts';

const NAME_WORDS = [
  ...',+;"\\=# \0é\u0301\ufeff😀',
  '\\,',
  '\\C3',
  '""',
  'CN=',
  'OID.2.5.4.3=',
  '#0c0141',
  '#1e01',
];
const REVOKED = [
  { serial: 1n },
  { serial: 0x80n, reason: 1, invalidSince: inDays(-3) },
  { serial: person.serial, reason: 1 },
  { serial: 0xffffn, reason: 6 },
];

const repeating = (mutate) => (sample, random) => random.repeat(sample, mutate);
/** One input in three is a forgery, and the others are damage. */
const either = (forge, damage) => (sample, random, samples) =>
  (random.oneIn(3) ? forge : damage)(sample, random, samples);

async function signatureXml() {
  const samples = (await dcarcSamples()).map(
    (entries) => entries.find(({ name }) => name === 'signature').data,
  );
  const signedInfos = samples.map((sample) => readSignature(sample, VERSIONS[0]).signedInfo);
  const check = (bytes) => {
    try {
      const signature = readSignature(bytes, VERSIONS[0]);
      const { findings } = checkSignature(signature, VERSIONS[0]);
      if (verdictOf(findings) !== 'valid') return firstFault(findings);
      assert(signedInfos.some((signedInfo) => signedInfo.equals(signature.signedInfo)));
      assert.deepEqual(signature.digest, createHash('sha1').update(CONTENT).digest());
      return 'valid';
    } catch (error) {
      const violation = asViolation(error);
      if (violation) return violation.finding.code;
      throw error;
    }
  };
  return { samples, mutate: either(forgeSignatureXml, repeating(mutateXml)), check };
}

function names() {
  const samples = [ISSUER, 'CN="A ""B"", C"; S=Ohio + OID.2.5.4.5=7', '2.5.4.3=#1e020041,O=\\C3\\A9\\ '];
  const check = (bytes) => {
    const readings = parseName(bytes.toString());
    // Only a certificate's name is ever written, and that has its encoding.
    const encoded = (attribute) => ({ ...attribute, der: attribute.der ?? tlv(0x0c, attribute.text) });
    for (const name of readings.map((sets) => sets.map((set) => set.map(encoded))))
      assert(parseName(formatName(name)).map(nameKey).includes(nameKey(name)), 'it does not read back');
    return `${readings.length} readings`;
  };
  return {
    samples: samples.map((sample) => Buffer.from(sample)),
    mutate: repeating((bytes, random) => mutateText(bytes, random, NAME_WORDS)),
    check,
  };
}

/** The scanner alone, against the tests' own reader: an entry that is still there must be found. */
function crlScan() {
  const issuer = directoryName([]);
  const known = REVOKED.map((entry) => ({ der: crlEntry(entry), serial: contentOf(integer(entry.serial)) }));
  const check = (bytes) => {
    let missed;
    try {
      const entries = new CrlEntries(bytes);
      missed = known.filter(({ serial }) => !entries.find(serial, issuer, issuer));
      if (entries.namesIssuers) return 'indirect';
    } catch {
      return 'refused';
    }
    for (const { der } of missed)
      assert(!valuesIn(bytes).some((entry) => entry.equals(der)), 'one is missed');
    return `${missed.length} gone`;
  };
  return { samples: [sequence(...known.map(({ der }) => der))], mutate: repeating(mutateDer), check };
}

/** Whole lists, as the only word on a revoked signer. */
async function crls() {
  const trust = await Trust.load({ ...trusting, crls: filesOf(crlOf(root)) });
  const [signer, issuer] = [person, ca].map(({ der }) => Certificate.parse(der));
  const samples = [[], [onlyReasons(1, 2)]].map((extensions) => crlOf(ca, { revoked: REVOKED, extensions }));
  const check = async (bytes) => {
    const offering = trust.offering({ certificates: [], crls: [bytes], ocspResponses: [] });
    const { findings } = await offering.assessSigner(signer, [issuer]);
    assert.notEqual(verdictOf(findings), 'valid');
    return firstFault(findings);
  };
  return { samples, mutate: either(forgeCrl, repeating(mutateDer)), check };
}

const wholeFiles = (makeSamples, mutate, options) => async (file) => {
  const samples = await makeSamples();
  return { samples, mutate, check: await checkerOfFiles(file, samples, options) };
};

/**
 * `make` takes the file that inputs are written to. `weight` is the target's share of a run, in hundredths.
 * `reaches` lists outcomes that lie behind the parser, and that even a short run must meet.
 */
export const TARGETS = {
  zip: {
    weight: 12,
    reaches: ['valid', 'content-changed', 'signature-mismatch', 'certificate-signature-bad'],
    make: wholeFiles(dcarcSamples, either(forgeDcarc, mutateDcarc), { bytesOf: zip }),
  },
  'signature-xml': { weight: 12, reaches: ['valid', 'signature-mismatch'], make: signatureXml },
  names: { weight: 12, reaches: ['0 readings', '1 readings'], make: names },
  'crl-scan': { weight: 12, reaches: ['refused', '0 gone', '1 gone'], make: crlScan },
  crl: { weight: 3, reaches: ['revocation-unknown'], make: crls },
  png: {
    weight: 12,
    reaches: ['valid', 'content-changed', 'signature-mismatch', 'signer-mismatch', 'timestamp-invalid'],
    make: wholeFiles(pngSamples, either(forgeImage, mutateImage)),
  },
  veo: {
    weight: 12,
    reaches: ['valid', 'content-changed', 'signature-mismatch', 'certificate-block-broken'],
    make: wholeFiles(veoSamples, either(forgeVeo, repeating(mutateXml)), { moreClaimsOf: claimsOfBlocks }),
  },
  veo3: {
    weight: 10,
    reaches: ['valid', 'content-changed', 'entry-missing', 'veo-structure'],
    make: wholeFiles(veo3Samples, mutateVeo3, { bytesOf: zip }),
  },
  ios: {
    weight: 12,
    reaches: ['valid', 'content-changed', 'certificate-signature-bad'],
    make: wholeFiles(iosSamples, either(forgeList, repeating(mutateDer))),
  },
  bundle: {
    weight: 3,
    reaches: ['valid', 'bundle-damaged', 'revocation-unknown'],
    make: wholeFiles(bundleSamples, either(forgeBundle, mutateBundle), {
      bytesOf: zip,
      crls: [],
      moreClaimsOf: claimsOfBundle,
    }),
  },
  pdf: {
    weight: 5,
    reaches: ['valid', 'content-changed', 'byte-range-wrong', 'pdf-damaged', 'signature-structure'],
    make: pdfTarget,
  },
  'pdf-update': { weight: 5, reaches: ['valid', 'changed-after-signing'], make: pdfUpdateTarget },
  mpp: { weight: 6, reaches: ['read', 'reason'], make: mppTarget },
  xer: { weight: 6, reaches: ['read', 'reason'], make: xerTarget },
};
