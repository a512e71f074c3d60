// The verification report: one page that stands alone, with no script and nothing to fetch.
import type { Problem } from '../base/errors.ts';
import type { Finding } from './findings.ts';
import type { Covered, Report, SignatureReport } from './report.ts';
import { VERSION } from '../base/version.ts';
import { checksOf } from './checks.ts';
import {
  bundleFacts,
  certificateFacts,
  contentFacts,
  coverInWords,
  type Fact,
  signerFacts,
  timeInWords,
} from './facts.ts';
import { html, Markup } from './html.ts';
import { type Standing, standingOfReport, type Tone } from './standing.ts';

/** A file's report, or why there is none: what `--json` prints for it. */
export type ReportEntry = Report | { file: string; error: Problem };

const MARKS: Record<Tone, string> = { good: '✓', bad: '✕', caution: '!', neutral: '–' };
const NOT_CHECKED: Standing = { label: 'Not checked', tone: 'bad' };
const SEVERITIES: Record<Finding['severity'], string> = { error: 'Error', warning: 'Warning', info: 'Note' };

const STYLE = new Markup(`
body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem; background: #fff; color: #18202c;
  font: 10.5pt/1.45 'Segoe UI', Inter, system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.7em; } h2 { margin: 1.8em 0 .5em; font-size: 1.25em; }
h3 { margin: 1.3em 0 .3em; font-size: 1em; } h2, h3 { break-after: avoid; } p { margin: .2em 0; }
table { width: 100%; border-collapse: collapse; } tr, .verdict { break-inside: avoid; }
th, td { padding: .22em .8em .22em 0; border-top: 1px solid #d9dee6; text-align: left; vertical-align: baseline; }
tbody th { width: 15em; color: #545f70; font-weight: 400; }
.exact { font: .85em Consolas, 'DejaVu Sans Mono', monospace; } .quiet { color: #545f70; }
.verdict { padding: .6em 1em; border: 1px solid; border-left-width: 6px; border-radius: 4px; }
.verdict strong { font-size: 1.25em; } .verdict p { color: #18202c; }
.good { color: #12633a; } .bad { color: #a3211b; } .caution { color: #754c00; } .neutral { color: #545f70; }
@media print { body { margin: 0; padding: 0; font-size: 8.5pt; line-height: 1.3; } h2 { margin-top: 1em; }
  section + section { break-before: page; } }
`);

export function htmlReport(entries: readonly ReportEntry[], madeAt = new Date()): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>Verification report</title>
        <style>
          ${STYLE}
        </style>
      </head>
      <body>
        <main>
          <h1>Verification report</h1>
          <p class="quiet">
            Made by Sealbench ${VERSION} on ${timeInWords(madeAt.toISOString())}. This report is not itself
            signed.
          </p>
          ${entries.length > 1 ? overview(entries) : ''} ${entries.map(fileSection)}
        </main>
      </body>
    </html> `.text;
}

function overview(entries: readonly ReportEntry[]): Markup {
  const rows = entries.map(
    (entry) =>
      html`<tr>
        <td><bdi>${entry.file}</bdi></td>
        <td>${marked(standingOfEntry(entry))}</td>
      </tr>`,
  );
  return html`<section>
    <h2>${entries.length} files</h2>
    <table>
      <thead>
        <tr>
          <th>File</th>
          <th>Verdict</th>
        </tr>
      </thead>
      <tbody>
        ${rows}
      </tbody>
    </table>
  </section>`;
}

function fileSection(entry: ReportEntry): Markup {
  const standing = standingOfEntry(entry);
  return html`<section>
    <h2><bdi>${entry.file}</bdi></h2>
    <div class="verdict ${standing.tone}">
      ${marked(standing)}
      <p>${'error' in entry ? entry.error.message : entry.summary}</p>
    </div>
    ${'error' in entry ? '' : details(entry)}
  </section>`;
}

function details(report: Report): Markup[] {
  const checks = checksOf(report).map(({ title, result, tone }) =>
    row(title, marked({ label: result, tone })),
  );
  const findings = report.findings.map(({ severity, code, message }) =>
    row(SEVERITIES[severity], html`${message} <span class="exact quiet">${code}</span>`),
  );
  const documents = (report.documents ?? []).map((document) =>
    coveredRow(document, `${document.name ?? 'No name'}, ${document.size} bytes, SHA-256 ${document.sha256}`),
  );
  return [
    ...table(`Checks, as of ${timeInWords(report.validatedAt)}`, checks),
    ...table('Findings', findings),
    ...table('Evidence bundle', bundleFacts(report).map(factRow)),
    ...report.signatures.flatMap((signature, index) =>
      table(`Signature ${index + 1}`, signatureFacts(signature, report).map(factRow)),
    ),
    ...(report.documents
      ? table('Documents', documents)
      : table(
          report.integrity === 'intact' ? 'Content' : 'Content, for which no signature vouches',
          contentFacts(report).map(factRow),
        )),
    ...table(
      'Metadata and comments',
      (report.details ?? []).map((detail) => coveredRow(detail, detail.value)),
    ),
  ];
}

function signatureFacts(signature: SignatureReport, report: Report): Fact[] {
  const facts = [
    ...signerFacts(signature, report),
    ...certificateFacts(signature),
    { name: 'Algorithm', value: signature.algorithm },
    { name: 'Chain', value: [signature, ...signature.chain].map(({ name }) => name).join(', under ') },
  ];
  // Where both lists have a fact, the later is the more exact.
  return facts.filter((fact) => fact === facts.findLast(({ name }) => name === fact.name));
}

function standingOfEntry(entry: ReportEntry): Standing {
  return 'error' in entry ? NOT_CHECKED : standingOfReport(entry);
}

function marked({ label, tone }: Standing): Markup {
  return html`<strong class="${tone}"><span aria-hidden="true">${MARKS[tone]}</span> ${label}</strong>`;
}

function table(title: string, rows: readonly Markup[]): Markup[] {
  return rows.length === 0
    ? []
    : [
        html`<h3>${title}</h3>
          <table>
            <tbody>
              ${rows}
            </tbody>
          </table>`,
      ];
}

function factRow({ name, value, exact }: Fact): Markup {
  return row(name, html`<bdi class="${exact ? 'exact' : ''}">${value}</bdi>`);
}

function coveredRow(part: Covered & { label: string }, value: string): Markup {
  return row(
    part.label,
    html`<bdi>${value}</bdi>
      <span class="${part.signedBy.length === 0 ? 'bad' : 'quiet'}">(${coverInWords(part)})</span>`,
  );
}

function row(name: string, value: Markup): Markup {
  return html`<tr>
    <th scope="row">${name}</th>
    <td>${value}</td>
  </tr>`;
}
