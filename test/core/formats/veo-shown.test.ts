import { describe, expect, test } from 'vitest';
import { person, replaced, reportOn, verdictOn } from '../../support/formats.ts';
import { serve } from '../../support/server.ts';
import { element, encoding, envelope, record, squeeze, veoOf } from '../../support/veo.ts';
import { extracted, forged, good, lock, object, signature, titleOf } from './veo-sample.ts';

describe('what is verified is what is shown', () => {
  test.each([
    ['in a comment', envelope([signature, lock, `<!--${object}-->`, forged]), 'content-changed'],
    [
      'in CDATA',
      replaced(envelope([signature, lock, forged]), 'A test', `<![CDATA[${object}]]>`),
      'content-changed',
    ],
    ['in an instruction', envelope([signature, lock, `<?x ${object}?>`, forged]), 'content-changed'],
    ['in a description', replaced(envelope([signature, lock, forged]), 'A test', object), 'veo-structure'],
    ['before a second one', envelope([signature, lock, object, forged]), 'veo-structure'],
    ['before its blocks', envelope([object, signature, lock]), 'veo-structure'],
    ['beside stray text', envelope([signature, lock, object, 'Approved']), 'veo-structure'],
    ['before a second root', good + envelope([forged]), 'xml-malformed'],
  ])('a signed object %s does not pass', async (_, text, code) => {
    expect(await verdictOn(text)).toBe(`invalid ${code}`);
  });

  test('its own tags in comments, CDATA and attributes do not mislead', async () => {
    const tricky = record('<![CDATA[</vers:SignedObject>]]><!-- </vers:SignedObject> --><x a="/>"/>');
    const report = await reportOn(`<!-- <vers:SignedObject> -->${veoOf(tricky, person)}`);
    expect([report.verdict, titleOf(report).value]).toEqual(['valid', '</vers:SignedObject>']);
  });

  test.each([
    ['a comment', '<!-- a -->Not <!-- b -->approved', '-->', '- ->', /<!-- b/, '<!- - b'],
    ['an instruction', '<?a b?>Not <?c d?>approved', '?>', '? >'],
    ['CDATA', '<![CDATA[A]]><x>Secret</x><![CDATA[B]]>', ']]>', '] ]>'],
    ['CDATA of many pieces', '<![CDATA[A]]><x>Secret</x><![CDATA[B]]>', ']]>', `]${' '.repeat(70_000)}]\n>`],
  ])('a space cannot keep %s open over signed parts', async (_, title, from, to, ...second) => {
    const honest = veoOf(record(title), person);
    const once = replaced(honest, from, to);
    const altered = String(second.length > 0 ? replaced(once, ...second) : once);
    expect(squeeze(altered)).toBe(squeeze(honest));
    expect(await verdictOn(honest)).toBe('valid');
    expect(await verdictOn(altered)).toBe('invalid veo-structure');
  });

  test('a space cannot turn a pointer to a document into another element', async () => {
    const pointer = element('Encoding', '<vers:DocumentData vers:forContentsSeeElement="one"/>');
    const honest = veoOf(record('Pointer', [pointer]), person);
    expect(await verdictOn(honest)).toBe('valid');
    for (const disguise of [' Datavers:for', 'Datavers:for '])
      expect(await verdictOn(replaced(honest, 'Data vers:for', disguise))).toBe('invalid veo-structure');
  });

  test('what only looks like an end is allowed, and anything outside the signed object', async () => {
    const title = '<![CDATA[a]]]]><![CDATA[>b]]><!--> - --><?a b? ?>]] > -->';
    expect(await verdictOn(`<!-- - -> -->${veoOf(record(title), person)}<?a ? > ?>`)).toBe('valid');
  });

  test('a DTD is never fetched, and no entity is expanded', async () => {
    const { url, requests } = await serve();
    const doctype = (rest) => `<!DOCTYPE vers:VERSEncapsulatedObject ${rest}>`;
    const using = veoOf(record('&x;'), person);
    expect(await verdictOn(doctype(`SYSTEM "${url}/vers.dtd"`) + good, { offline: false })).toBe('valid');
    expect(await verdictOn(doctype(`[<!ENTITY x SYSTEM "${url}/x">]`) + using, { offline: false })).toBe(
      'invalid xml-doctype',
    );
    expect(await verdictOn(doctype('SYSTEM "vers.dtd"[]') + good)).toBe('valid');
    expect(await verdictOn(using)).toBe('invalid xml-malformed');
    expect(requests).toEqual([]);
  });

  test('the unsigned declaration cannot change the text', async () => {
    const latin = '<?xml version="1.0" encoding="ISO-8859-1"?>';
    expect(await verdictOn(latin + good)).toBe('valid');
    expect(await verdictOn(latin + veoOf(record('Café'), person))).toBe('invalid text-encoding');
  });

  test('nor can white space change how a document is decoded', async () => {
    expect(await extracted(replaced(good, '.b64', '.b 64'))).toEqual(['a.txt: minutes']);
    const plain = veoOf(record('Plain', [encoding({ text: '1 &lt; 2', keywords: "'.txt'" })]), person);
    expect(await verdictOn(plain)).toBe('valid text-spacing-not-signed');
    expect(await extracted(plain)).toEqual(['document-1.txt: 1 < 2']);
  });

  test('a stored name cannot lead out of the folder', async () => {
    const names = ['../../up.txt', 'C:\\Users\\down.txt', '..', 'NUL'];
    const text = veoOf(
      record(
        'Names',
        names.map((name) => encoding({ name, bytes: Buffer.from('x') })),
      ),
      person,
    );
    expect(await extracted(text)).toEqual([
      'up.txt: x',
      'down.txt: x',
      'content.bin: x',
      'content (2).bin: x',
    ]);
  });

  test.each([
    ['depth', record(`${'<a>'.repeat(200)}${'</a>'.repeat(200)}`)],
    ['elements', record('<a/>'.repeat(100_000))],
    ['text', record('x'.repeat(9 << 20))],
    ['documents', record('Many', Array(5001).fill(element('DocumentData', 'AA==')))],
    ['signatures', signature.repeat(32) + object],
  ])('the limit on %s holds', async (_, text) => {
    expect(await verdictOn(envelope([signature, text]))).toBe('invalid limit-exceeded');
  });
});
