import type { Approval } from '../report/report.ts';
import type { Certificate } from '../x509/certificate.ts';
import { pathFields } from '../x509/path-fields.ts';
import { PURPOSE } from '../x509/purposes.ts';
import type { Program } from './store/pinned-roots.ts';

interface PolicyFamily {
  arc: string;
  /** The highest assurance first. */
  forPeople: Record<string, readonly number[]>;
  notForPeople: readonly number[];
}

const POLICIES: Record<Program, PolicyFamily> = {
  eca: {
    arc: '2.16.840.1.101.3.2.1.12',
    forPeople: {
      'ECA PIV-I Hardware': [6],
      'ECA Medium Hardware': [2, 10, 14],
      'ECA Medium Token': [3, 5, 12],
      'ECA Medium': [1, 4, 11],
    },
    notForPeople: [7, 8, 9, 13, 15, 16],
  },
  dod: {
    arc: '2.16.840.1.101.2.1.11',
    forPeople: {
      'DoD Medium Hardware': [9, 19, 42, 43, 44],
      'DoD Administrator': [59],
      'DoD Medium': [5, 18, 39, 40, 41],
    },
    notForPeople: [17, 36, 37, 38, 60, 61, 62],
  },
};

export interface ApprovalLevel {
  approval: Approval;
  /** The level in words, such as "ECA Medium Hardware". */
  assurance: string | null;
}

export const NOT_APPROVED: ApprovalLevel = { approval: 'none', assurance: null };

/** A policy counts where a person's certificate asserts it, the whole path allows it, and the root is of its own program. */
export function approvalLevelOf(
  certificate: Certificate,
  program: Program | undefined,
  validPolicies: readonly string[],
): ApprovalLevel {
  if (program === undefined || isNotAPerson(certificate, program)) return NOT_APPROVED;
  const { arc, forPeople } = POLICIES[program];
  const counts = (number: number): boolean =>
    asserts(certificate, `${arc}.${number}`) && validPolicies.includes(`${arc}.${number}`);
  const assurance = Object.entries(forPeople).find(([, numbers]) => numbers.some(counts))?.[0];
  return assurance === undefined ? NOT_APPROVED : { approval: program, assurance };
}

/** Older server certificates carry a policy that people's carry too, so the purpose is looked at as well. */
export function isNotAPerson(certificate: Certificate, program: Program): boolean {
  const { arc, notForPeople } = POLICIES[program];
  return (
    certificate.isAuthority ||
    (certificate.purposes?.includes(PURPOSE.serverAuthentication) ?? false) ||
    notForPeople.some((number) => asserts(certificate, `${arc}.${number}`))
  );
}

function asserts(certificate: Certificate, policy: string): boolean {
  return pathFields(certificate)?.policies.includes(policy) ?? false;
}
