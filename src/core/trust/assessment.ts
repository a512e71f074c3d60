import type { Finding } from '../report/findings.ts';
import type { Certificate } from '../x509/certificate.ts';
import type { ApprovalLevel } from './approval.ts';
import type { Evidence } from './options.ts';

/** What was found about one certificate. */
export interface Assessment extends ApprovalLevel {
  findings: Finding[];
  practice: boolean;
  /** The certificate's issuers as far as they are known, nearest first. */
  chain: Certificate[];
  policies: string[];
  evidence: Evidence;
}
