import { FALLBACK_NAME } from '../../core/extract/extract.ts';
import { checksOf } from '../../core/report/checks.ts';
import { bundleFacts, contentFacts } from '../../core/report/facts.ts';
import { standingOfReport } from '../../core/report/standing.ts';
import type { Report } from '../../core/report/report.ts';
import type { Trust } from '../../core/trust/index.ts';
import { verifyFile, verifyInPlace, type VerifyOptions } from '../../core/verify/verify.ts';
import { ContentCopy } from './content-copy.ts';
import type { InspectRequest, WorkerInspected } from '../../contract/worker-process.ts';
import { type Seen, signatureView } from './signature-view.ts';

/**
 * Verifies a file, and copies its content in the same pass. With `stored`, that report is described in place
 * of the new one; whether a signature covers the content is still what the bytes say now.
 */
export async function inspect(
  file: string,
  { document, copyTo }: InspectRequest,
  trust: Trust,
  options: VerifyOptions,
  stored?: { name: string; report: Report },
): Promise<WorkerInspected> {
  const copy = new ContentCopy(copyTo);
  const seen: Seen[] = [];
  const fresh = await (stored ? verifyFile : verifyInPlace)(file, trust, options, {
    shownAs: stored?.name,
    document: document ?? undefined,
    onContent: (chunk) => copy.add(chunk),
    onSignature: (index, found, chain) => (seen[index] = { found, chain }),
  }).catch(async (error: unknown) => {
    await copy.finish();
    throw error;
  });
  const copied = await copy.finish();
  const report = stored?.report ?? fresh;
  const place = document ?? placeOfContent(fresh);
  const isCovered = place === null ? !fresh.documents : !!fresh.documents?.[place]?.signedBy.length;
  const absence =
    fresh.verdict === 'unsigned'
      ? 'Only what is signed is shown here.'
      : 'The file holds none that can be read.';
  return {
    report,
    standing: standingOfReport(report),
    checks: checksOf(report),
    signatures: report.signatures.flatMap((signature, index) =>
      seen[index] ? signatureView(seen[index], signature, report) : [],
    ),
    contentFacts: [...contentFacts(fresh), ...bundleFacts(report)],
    contentName: fresh.content?.name ?? FALLBACK_NAME,
    content: fresh.content ? copied : { absence },
    document: place,
    isSignedContent: fresh.integrity === 'intact' && isCovered,
  };
}

function placeOfContent({ content, documents = [] }: Report): number | null {
  const place = documents.findIndex(
    ({ name, sha256 }) => name === content?.name && sha256 === content.sha256,
  );
  return place < 0 ? null : place;
}
