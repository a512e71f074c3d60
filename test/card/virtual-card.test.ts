import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { openCardSigner, sign, signAll } from '../../dist/library/index.js';
import { collect, newFile, newFolder } from '../support/files.ts';
import { describeWith, VIRTUAL_CARD } from '../support/needs.ts';
import { certification, pdfOf, signedAsManager } from '../support/pdf.ts';
import { cacOf, smallPki } from '../support/pki.ts';
import { sealbench, sealbenchOnTerminal, tool } from '../support/run.ts';
import { CARD_PIN, useVirtualReader } from '../support/virtual-card.ts';

describeWith([...VIRTUAL_CARD, 'script', 'pdfsig'], 'a CAC behind pcscd and OpenSC', () => {
  const insertCard = useVirtualReader();
  const { ca } = smallPki();
  const cac = cacOf('Card Holder', ca);
  const batch = () => ['a', 'b', 'c'].map((name) => newFile(name));
  const signWith = (pin, ...args) =>
    sealbench(['sign', ...batch(), '--pin-env', 'PIN', '--json', ...args], { env: { PIN: pin } });

  test('finds the driver by itself, and signs a batch with the signing key', async () => {
    const card = await insertCard(cac);
    expect(
      (await sealbench(['certs', '--json'])).lines.filter(({ recommended }) => recommended),
    ).toMatchObject([{ sha256: cac['9c'].sha256 }]);
    expect((await sealbench(['doctor'])).stdout).toContain('A card with a signing certificate was found');
    expect(card.events('pin')).toEqual([]);

    const { status, lines } = await signWith(CARD_PIN);
    expect([status, ...lines.map(({ integrity }) => integrity)]).toEqual([0, 'intact', 'intact', 'intact']);
    expect(card.events('signed')).toEqual(Array(3).fill('signed with 9c'));
  });

  test('signs a PDF in its field, and sends no PIN for one that forbids it', async () => {
    const card = await insertCard(cac);
    const signPdf = (bytes) =>
      sealbench(
        [
          'sign',
          newFile('a.pdf', bytes),
          '--format',
          'pdf',
          '--field',
          'Reviewer',
          '--pin-env',
          'PIN',
          '--json',
        ],
        { env: { PIN: CARD_PIN } },
      );
    expect((await signPdf(signedAsManager(pdfOf(), { entries: certification(1) }))).status).toBe(2);
    expect(card.events('pin')).toEqual([]);

    const [{ file, integrity }] = (await signPdf(pdfOf())).lines;
    expect([integrity, ...card.events('signed')]).toEqual(['intact', 'signed with 9c']);
    expect(tool('pdfsig', ['-nocert', file])).toMatch(/Card Holder[^]*Signature is Valid/);
  });

  test('counts down one try a batch, guards the last, and sends nothing to a locked card', async () => {
    const card = await insertCard(cac);
    for (const pin of ['', '12345', '123456789'])
      expect((await signWith(pin)).lines[0].error.code).toBe('pin-unusable');
    expect((await signWith('000000')).lines.map(({ error }) => error.code)).toEqual(
      Array(3).fill('pin-wrong'),
    );
    expect(card.events('pin')).toEqual(['pin wrong, 2 left']);

    expect((await signWith('000000')).stderr).toContain('One last try is left');
    expect((await signWith('000000')).lines[0].error.code).toBe('pin-last-try');
    expect(card.events('pin')).toHaveLength(2);

    expect((await signWith('000000', '--allow-last-try')).lines[0].error.message).toContain('is now locked');
    expect((await signWith(CARD_PIN)).lines[0].error.code).toBe('pin-locked');
    expect(card.events('pin')).toEqual(['pin wrong, 2 left', 'pin wrong, 1 left', 'pin wrong, 0 left']);
  });

  test('warns on a terminal before the last try, and asks once for a batch', async () => {
    await insertCard(cac);
    await signWith('000000');
    await signWith('000000');
    const run = sealbenchOnTerminal(['sign', ...batch()]);
    await run.sees('PIN for');
    expect(run.output.stdout).toContain('this is the last try');
    run.child.stdin.write(`${CARD_PIN}\r`);
    const { status, stdout } = await run.ended;
    expect([status, stdout.match(/PIN for/g).length]).toEqual([0, 1]);
    expect(stdout).not.toContain(CARD_PIN);
  });

  test('a wrong PIN costs one try, however a program uses the signer', async () => {
    const card = await insertCard(cac);
    const signer = await openCardSigner({ askPin: () => '000000' });
    const inParallel = await Promise.allSettled(batch().map((file) => sign(file, signer)));
    expect(inParallel.map(({ reason }) => reason.code)).toEqual(Array(3).fill('pin-wrong'));
    await expect(sign(newFile('d'), signer)).rejects.toMatchObject({ code: 'pin-wrong' });
    expect(card.events('pin')).toEqual(['pin wrong, 2 left']);
  });

  test('stops a batch when the card is pulled, and signs again once it is back, in another reader', async () => {
    const card = await insertCard(cac);
    const askPin = vi.fn(() => CARD_PIN);
    const signer = await openCardSigner({ askPin });
    const outcomes = signAll(batch(), signer);
    expect((await outcomes.next()).value.report.integrity).toBe('intact');
    await card.remove();
    expect((await collect(outcomes)).map(({ error }) => error.code)).toEqual([
      'card-removed',
      'card-removed',
    ]);

    await insertCard(cac, 1);
    expect((await sign(newFile('d'), signer)).integrity).toBe('intact');
    expect(askPin).toHaveBeenCalledTimes(2);
    await signer.close();
  });

  test('signs after the card was taken out and put back unnoticed', async () => {
    const card = await insertCard(cac);
    const signer = await openCardSigner({ askPin: () => CARD_PIN });
    await sign(newFile('a'), signer);
    await card.remove();
    await insertCard(cac);
    expect((await sign(newFile('b'), signer)).integrity).toBe('intact');
    await signer.close();
  });

  test('sends no PIN to a card that was swapped in while it was being typed', async () => {
    const card = await insertCard(cac);
    let stranger;
    async function askPin() {
      await card.remove();
      stranger = await insertCard(cacOf('Card Holder', ca));
      return CARD_PIN;
    }
    await expect(sign(newFile('a'), await openCardSigner({ askPin }))).rejects.toMatchObject({
      code: 'card-removed',
    });
    expect(stranger.events('pin')).toEqual([]);
  });

  test('with two cards, sends the PIN only to the one that is named', async () => {
    const [first, second] = [await insertCard(cac), await insertCard(cacOf('Colleague', ca), 1)];
    expect((await signWith(CARD_PIN)).lines[0].error.code).toBe('certificate-ambiguous');
    expect((await signWith(CARD_PIN, '--cert', 'colleague')).status).toBe(0);
    expect([first.events('pin').length, second.events('signed').length]).toEqual([0, 3]);
  });

  test('tells no card from no reader', async () => {
    expect((await signWith(CARD_PIN)).lines[0].error.code).toBe('no-card');
    const noService = { PCSCLITE_CSOCK_NAME: path.join(newFolder(), 'none') };
    expect((await sealbench(['sign', newFile('a'), '--json'], { env: noService })).lines[0].error.code).toBe(
      'no-reader',
    );
  });
});
