// The DTD's rules for all that lies outside the signed object, and for what makes a layer. Nothing can hide there.
import { quote } from '../../base/text.ts';
import { Fault } from '../common/fault.ts';
import type { Element } from './element.ts';
import { squeezed } from './spacing.ts';

const BLOCK =
  'SignatureFormatDescription? SignatureAlgorithm SignatureDate? Signer? Signature CertificateBlock+';

const CONTENT = {
  VERSEncapsulatedObject: 'VEOFormatDescription? Version SignatureBlock* LockSignatureBlock? SignedObject',
  OriginalVEO: 'Version SignatureBlock* SignedObject',
  ModifiedVEO: 'DateTimeModified? RevisedVEO OriginalVEO',
  RevisedVEO: 'SignedObject',
  VEOFormatDescription: 'Text?',
  SignatureBlock: BLOCK,
  LockSignatureBlock: BLOCK,
  SignatureAlgorithm: 'SignatureAlgorithmIdentifier SignatureAlgorithmParameters?',
  CertificateBlock: '(Certificate+|SignersCertificate+) CertificateReference?',
};
const TEXT_ONLY = [
  'Text',
  'Version',
  'SignatureFormatDescription',
  'SignatureAlgorithmIdentifier',
  'SignatureAlgorithmParameters',
  'SignatureDate',
  'Signer',
  'Signature',
  'Certificate',
  'SignersCertificate',
  'CertificateReference',
];
const MODELS = new Map([
  ...Object.entries(CONTENT).map(([name, model]): [string, RegExp] => [
    `vers:${name}`,
    new RegExp(`^${model.replace(/\w+/g, '(?:<vers:$&>)').replaceAll(' ', '')}$`),
  ]),
  ...TEXT_ONLY.map((name): [string, RegExp] => [`vers:${name}`, /^$/]),
]);

export function checkContent({ name, children, text }: Element): void {
  const model = MODELS.get(name);
  if (!model) return;
  const hasStrayText = children.length > 0 && squeezed(text) !== '';
  if (hasStrayText || !model.test(children.map((child) => `<${child.name}>`).join('')))
    throw new Fault('veo-structure', `Something in ${quote(name)} is missing, repeated or out of place`);
}
