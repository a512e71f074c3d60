export const EXTENSION = '.veo.zip';
export const NAMESPACE = 'http://www.prov.vic.gov.au/VERS';
export const README = 'VEOReadme.txt';
export const MAX_ENTRIES = 20_000;

/** The two files that are signed. */
export const PARTS = ['Content', 'History'] as const;
export type Part = (typeof PARTS)[number];

export const fileOf = (part: Part): string => `VEO${part}.xml`;
export const signatureFileOf = (part: Part, number: number): string => `VEO${part}Signature${number}.xml`;

export function isSignatureFile(path: string, part?: Part): boolean {
  return new RegExp(`^VEO(?:${part ?? PARTS.join('|')})Signature\\d*\\.xml$`).test(path);
}

/** Some Windows programs write backslashes, tar begins with `./`, and macOS splits accents from their letters. */
export function normalPath(path: string): string {
  return path
    .replaceAll('\\', '/')
    .replace(/(?<=^|\/)\.\/+|(?<=\/)\/+/g, '')
    .normalize();
}
