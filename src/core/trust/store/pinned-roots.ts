import type { Approval } from '../../report/report.ts';

export type Program = Exclude<Approval, 'none'>;

export interface PinnedRoot {
  name: string;
  program: Program;
  sha256: string;
}

/** A certificate with one of these fingerprints is an anchor, wherever it came from. */
export const PINNED_ROOTS: readonly PinnedRoot[] = [
  {
    name: 'DoD Root CA 2',
    program: 'dod',
    sha256: '9676f287356c89a12683d65234098cb77c4f1c18f23c0e541de0e196725b7ebe',
  },
  {
    name: 'DoD Root CA 3',
    program: 'dod',
    sha256: 'b107b33f453e5510f68e513110c6f6944bacc263df0137f821c1b3c2f8f863d2',
  },
  {
    name: 'DoD Root CA 4',
    program: 'dod',
    sha256: '559a5189452b13f8233f0022363c06f26e3c517c1d4b77445035959df3244f74',
  },
  {
    name: 'DoD Root CA 5',
    program: 'dod',
    sha256: '1f4ede9dc2a241f6521bf518424acd49ebe84420e69daf5bac57af1f8ee294a9',
  },
  {
    name: 'DoD Root CA 6',
    program: 'dod',
    sha256: '2a5e41aca93df7cc496d2369b7a0a037045d502f1abaaf76975fc07c6660cf93',
  },
  {
    name: 'ECA Root CA 2',
    program: 'eca',
    sha256: '795a5aeea1b0086ee86f8a225ab1bd5036bf00dfdcc6eec6637e4eff3af1b144',
  },
  {
    name: 'ECA Root CA 4',
    program: 'eca',
    sha256: '343ff530f246b00c71616a5d42541d551114baf74b7f786c7b42527586c6b22a',
  },
  {
    name: 'ECA Root CA 5',
    program: 'eca',
    sha256: 'ddf1c18f91ee0bdb64846e2e6a4e9e42ebea47ff4b0d7f6a8e9f036119af945d',
  },
];

export const PROGRAM_NAMES: Record<Program, string> = { dod: 'DoD', eca: 'ECA' };

export function howToGetBundle(program: Program): string {
  return `Download the ${PROGRAM_NAMES[program]} PKI certificate bundle (PKCS#7) from the DoD Cyber Exchange at cyber.mil, and import it in Settings or with "sealbench trust import".`;
}
