import * as asn1js from 'asn1js';
import { visible } from '../base/text.ts';
import { type Asn1Node, contentOf, encodingOf, parseAsn1, tagOf } from '../asn1/asn1.ts';
import { decodeString } from './name.ts';

/** An ASN.1 value for people to read: one indented line for each node. */
export function outlineOf(encoding: Uint8Array): string {
  try {
    return linesOf(parseAsn1(encoding), '').join('\n');
  } catch {
    return hexLines(Buffer.from(encoding)).join('\n');
  }
}

function linesOf(node: Asn1Node, indent: string): string[] {
  const tag = tagOf(node);
  const kind = tag === undefined ? (node.constructor as typeof asn1js.BaseBlock).NAME : `[${tag}]`;
  if (node instanceof asn1js.Constructed)
    return [indent + kind, ...node.valueBlock.value.flatMap((child) => linesOf(child, `${indent}  `))];
  const text = textOf(node);
  const lines = text === undefined ? hexLines(contentOf(node)) : [visible(text)];
  if (lines.length > 1) return [indent + kind, ...lines.map((line) => `${indent}  ${line}`)];
  return [[indent + kind, ...lines].join(' ')];
}

function textOf(node: Asn1Node): string | undefined {
  if (node instanceof asn1js.ObjectIdentifier) return node.getValue();
  if (node instanceof asn1js.UTCTime) return contentOf(node).toString('latin1');
  return decodeString(encodingOf(node)[0], contentOf(node));
}

function hexLines(bytes: Buffer): string[] {
  return bytes.toString('hex').match(/.{1,64}/g) ?? [];
}
