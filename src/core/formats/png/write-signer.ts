import { SealbenchError } from '../../base/errors.ts';
import type { HashName } from '../../crypto/hashes.ts';
import { quote } from '../../base/text.ts';
import { encode, shortestTime } from '../../asn1/der-writer.ts';
import { TAG } from '../../asn1/tags.ts';
import { CMS } from '../../x509/signer-info.ts';
import { LONGEST_DETAIL } from '../common/documents.ts';
import { attribute, writeSignerInfo } from '../common/cms-signer.ts';
import type { WriteOptions } from '../format.ts';
import { COMMENT } from './payload.ts';

const NOT_PRINTABLE = /[^A-Za-z0-9 '()+,./:=?-]/u;

export function checkComment(comment = ''): void {
  const character = NOT_PRINTABLE.exec(comment)?.[0];
  if (character === undefined && comment.length <= LONGEST_DETAIL) return;
  throw new SealbenchError(
    'usage',
    character === undefined
      ? `A comment may have ${LONGEST_DETAIL} characters at most. Shorten it.`
      : `An image's comment cannot hold ${quote(character)} (dSIG section 9). Use only A to Z, digits, spaces and ' ( ) + , - . / : = ?`,
  );
}

export function writeSigner(digest: Buffer, hash: HashName, options: WriteOptions): Promise<Buffer> {
  const { choices } = options;
  return writeSignerInfo(digest, hash, options, {
    signed: [attribute(CMS.signingTime, shortestTime(new Date())), comment(COMMENT.signed, choices.comment)],
    unsigned: [comment(COMMENT.unsigned, choices.unsignedComment)],
  });
}

function comment(type: string, text: string | undefined): Buffer | undefined {
  return text ? attribute(type, encode(TAG.printableString, Buffer.from(text))) : undefined;
}
