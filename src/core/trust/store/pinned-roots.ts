import type { Approval } from '../../report/report.ts';

export type Program = Exclude<Approval, 'none'>;

export interface PinnedRoot {
  name: string;
  program: Program;
  /** RFC 4514. */
  subject: string;
  /** Of its SubjectPublicKeyInfo. */
  keySha256: string;
  /** The fingerprint and the dates of its best-known certificate. */
  sha256: string;
  notBefore: string;
  notAfter: string;
}

/** Each name with its key is an anchor, in whatever certificate it comes. */
export const PINNED_ROOTS: readonly PinnedRoot[] = [
  {
    name: 'DoD Root CA 2',
    program: 'dod',
    subject: 'CN=DoD Root CA 2,OU=PKI,OU=DoD,O=U.S. Government,C=US',
    keySha256: '8adb238554a0cbfc3a11fecc183e3cd2c23d25e7894cf2bbae58eb70a44e7cf3',
    sha256: '9676f287356c89a12683d65234098cb77c4f1c18f23c0e541de0e196725b7ebe',
    notBefore: '2004-12-13T15:00:10Z',
    notAfter: '2029-12-05T15:00:10Z',
  },
  {
    name: 'DoD Root CA 3',
    program: 'dod',
    subject: 'CN=DoD Root CA 3,OU=PKI,OU=DoD,O=U.S. Government,C=US',
    keySha256: '0426ad0eff7f5e57853c95b9c02d685147462965d2909abd147ec07377eb7bb5',
    sha256: 'b107b33f453e5510f68e513110c6f6944bacc263df0137f821c1b3c2f8f863d2',
    notBefore: '2012-03-20T18:46:41Z',
    notAfter: '2029-12-30T18:46:41Z',
  },
  {
    name: 'DoD Root CA 4',
    program: 'dod',
    subject: 'CN=DoD Root CA 4,OU=PKI,OU=DoD,O=U.S. Government,C=US',
    keySha256: 'b02bd9ab2901276b4891d7a4be596b3f91f3679637e276353ba7db6b0e84830c',
    sha256: '559a5189452b13f8233f0022363c06f26e3c517c1d4b77445035959df3244f74',
    notBefore: '2012-07-30T19:48:23Z',
    notAfter: '2032-07-25T19:48:23Z',
  },
  {
    name: 'DoD Root CA 5',
    program: 'dod',
    subject: 'CN=DoD Root CA 5,OU=PKI,OU=DoD,O=U.S. Government,C=US',
    keySha256: '11ef0e8262ed935c17addba14160b5796c0289d4a74b7f75128203325b980cd4',
    sha256: '1f4ede9dc2a241f6521bf518424acd49ebe84420e69daf5bac57af1f8ee294a9',
    notBefore: '2016-06-14T17:17:27Z',
    notAfter: '2041-06-14T17:17:27Z',
  },
  {
    name: 'DoD Root CA 6',
    program: 'dod',
    subject: 'CN=DoD Root CA 6,OU=PKI,OU=DoD,O=U.S. Government,C=US',
    keySha256: '2091329dd1a11b8b7978b8f5de8c9cbe4ae4eace1f2fd4360e88d3be66fc478e',
    sha256: '2a5e41aca93df7cc496d2369b7a0a037045d502f1abaaf76975fc07c6660cf93',
    notBefore: '2023-01-24T16:36:17Z',
    notAfter: '2053-01-24T16:36:17Z',
  },
  {
    name: 'ECA Root CA 2',
    program: 'eca',
    subject: 'CN=ECA Root CA 2,OU=ECA,O=U.S. Government,C=US',
    keySha256: 'e9cc59be8db3eb38003abe6384613407da85df695b0af679479d7bc407f2f99a',
    sha256: '795a5aeea1b0086ee86f8a225ab1bd5036bf00dfdcc6eec6637e4eff3af1b144',
    notBefore: '2008-04-04T14:24:49Z',
    notAfter: '2028-03-30T14:24:49Z',
  },
  {
    name: 'ECA Root CA 4',
    program: 'eca',
    subject: 'CN=ECA Root CA 4,OU=ECA,O=U.S. Government,C=US',
    keySha256: '505236b952680b4394707f99d84e040fc94be791fc24d1af78f2eecb0c958308',
    sha256: '343ff530f246b00c71616a5d42541d551114baf74b7f786c7b42527586c6b22a',
    notBefore: '2012-03-20T16:13:04Z',
    notAfter: '2029-12-30T16:13:04Z',
  },
  {
    name: 'ECA Root CA 5',
    program: 'eca',
    subject: 'CN=ECA Root CA 5,OU=ECA,O=U.S. Government,C=US',
    keySha256: '5b0ccd27a02d842dcc294cda57b6d367fa44ae2f65c2e54a222a2dfd19a321d5',
    sha256: 'ddf1c18f91ee0bdb64846e2e6a4e9e42ebea47ff4b0d7f6a8e9f036119af945d',
    notBefore: '2024-03-12T15:34:56Z',
    notAfter: '2050-03-12T15:34:56Z',
  },
];

export const PROGRAM_NAMES: Record<Program, string> = { dod: 'DoD', eca: 'ECA' };

export function howToGetBundle(program: Program): string {
  return `Download the ${PROGRAM_NAMES[program]} PKI certificate bundle (PKCS#7) from the DoD Cyber Exchange at cyber.mil, and import it in Settings or with "sealbench trust import".`;
}
