// The other signers that Sealbench is timed against. Neither checks trust, nor what it has just signed.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { signatureXml, VERSION_TEXT } from '../../test/support/dcarc.ts';
import type { Run } from './measure.ts';
import { PASSWORD, type Workshop } from './workshop.ts';

const JDK_PEER = '../shared/peers/JdkPeer.java';
export const PEER_SUFFIX = '.jdk.dcarcsf';

export interface Peer {
  name: string;
  sign(source: string, out: string): Run;
  /** Each to its own name with `PEER_SUFFIX`. */
  signAll(sources: string[]): Run;
  verify(files: string[]): Run;
}

export function choosePeer(workshop: Workshop): Peer {
  return existsSync(JDK_PEER) && !spawnSync('javac', ['-version']).error
    ? jdk(workshop)
    : zipAndXmlsec(workshop);
}

function jdk({ at, p12 }: Workshop): Peer {
  execFileSync('javac', ['-d', at('classes'), JDK_PEER]);
  const java = ['java', '-cp', at('classes'), 'JdkPeer'];
  return {
    name: execFileSync('java', ['--version'], { encoding: 'utf8' }).split('\n')[0],
    sign: (source, out) => ({ command: [...java, 'sign', p12, PASSWORD, source, out] }),
    signAll: (sources) => ({ command: [...java, 'sign-all', p12, PASSWORD, ...sources] }),
    verify: (files) => ({ command: [...java, 'verify', ...files], expected: 'intact' }),
  };
}

function zipAndXmlsec({ at, person }: Workshop): Peer {
  mkdirSync(at('peer'));
  const files = {
    'key.pem': person.keyPem,
    'signer.pem': person.pem,
    template: signatureXml(person, { certificates: [person, person.issuer] }),
    version: VERSION_TEXT,
    filename: 'report.xml',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(at(`peer/${name}`), text);
  const shell = (script: string, args: string[]): string[] => [
    'sh',
    '-ec',
    `cd "$0"; ${script}`,
    at('peer'),
    ...args,
  ];
  const sign = `ln -f "$1" content
    xmlsec1 --sign --privkey-pem key.pem --url-map:content content --output signature template
    zip -q - version content signature filename > "$2"
    rm content`;
  const verify = `for file; do
      unzip -qo "$file" content signature
      xmlsec1 --verify --pubkey-cert-pem signer.pem --enabled-key-data rsa --url-map:content content signature
      rm content
    done`;
  return {
    name: 'zip with xmlsec1',
    sign: (source, out) => ({ command: shell(sign, [source, out]) }),
    signAll: (sources) => ({
      command: shell(`one() { ${sign}; }; for file; do one "$file" "$file${PEER_SUFFIX}"; done`, sources),
    }),
    verify: (files) => ({ command: shell(verify, files), expected: 'OK' }),
  };
}
