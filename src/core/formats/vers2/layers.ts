// A layer is a signed object with the blocks before it. A modified object holds its original as an inner layer.
import type { Finding } from '../../report/findings.ts';
import { checkSigned, type RunningCheck, startCheck } from '../../x509/signature.ts';
import { flaw, overLimit } from '../common/fault.ts';
import { CertificateReader, checkFindings, contentChanged, MAX_SIGNATURES } from '../common/signatures.ts';
import { type Block, readBlock } from './block.ts';
import { attributeOf, type Element, LOCK_BLOCK, ORIGINAL, ROOT, SIGNED_OBJECT } from './element.ts';
import { withoutSpacing } from './spacing.ts';

/** Short tokens are gathered, since each call into a hash has its cost. */
const BATCH_SIZE = 64 << 10;

export interface Layer {
  element: Element;
  blocks: Block[];
  lock: Block | undefined;
  /** The block that the lock signs. */
  locked: Block | undefined;
}

/** Checks each layer's signatures over the very bytes of its signed object, as they pass. */
export class Layers {
  /** The outermost first. */
  readonly all: Layer[] = [];
  readonly findings: Finding[] = [];
  readonly #certificates = new CertificateReader();
  /** By the element that they stand in, until its signed object opens. */
  readonly #waiting = new Map<Element | undefined, Block[]>();
  readonly #open: { object: Element; checks: Map<Block, RunningCheck> }[] = [];
  readonly #batch = Buffer.allocUnsafe(BATCH_SIZE);
  #batched = 0;
  #signatures = 0;

  /** The signatures that cover the place where the reading stands. */
  get covering(): Block[] {
    return this.#open.flatMap(({ checks }) => [...checks.keys()]);
  }

  addBlock(element: Element, source: string): void {
    if (element.name !== LOCK_BLOCK && ++this.#signatures > MAX_SIGNATURES)
      throw overLimit(MAX_SIGNATURES, 'signatures');
    const block = readBlock(element, source, this.#certificates);
    this.#waiting.set(element.parent, [...(this.#waiting.get(element.parent) ?? []), block]);
    this.findings.push(...block.findings);
  }

  /** Before the bytes of the start tag are added. */
  opened(object: Element): void {
    const { name, parent } = object;
    if (name !== SIGNED_OBJECT || !parent || ![ROOT, ORIGINAL].includes(parent.name)) return;
    const all = this.#waiting.get(parent);
    if (!all) return;
    this.#waiting.delete(parent);
    const lock = all.find(({ element }) => element.name === LOCK_BLOCK);
    const blocks = all.filter((block) => block !== lock);
    this.all.push({ element: parent, blocks, lock, locked: lock && this.#checkLock(lock, blocks) });
    this.#flush();
    this.#open.push({
      object,
      checks: new Map(blocks.map((block) => [block, startCheck(block.scheme, block.key)])),
    });
  }

  add(raw: Buffer): void {
    if (this.#open.length === 0) return;
    if (this.#batched + raw.length > BATCH_SIZE) this.#flush();
    if (raw.length > BATCH_SIZE) this.#feed(raw);
    else this.#batched += raw.copy(this.#batch, this.#batched);
  }

  /** After the bytes of the end tag are added. */
  closed(element: Element): void {
    if (this.#open.at(-1)?.object !== element) return;
    this.#flush();
    for (const [{ value, scheme, signer }, check] of this.#open.pop()?.checks ?? [])
      this.findings.push(
        ...checkFindings(check.finish(value), scheme, signer, contentChanged(signer, 'VERS 5.3')),
      );
  }

  #checkLock({ element, scheme, value, key, signer }: Block, blocks: readonly Block[]): Block | undefined {
    const id = attributeOf(element, 'vers:signsSignatureBlock');
    const [locked, twin] = blocks.filter(
      (block) => id !== undefined && attributeOf(block.element, 'vers:id') === id,
    );
    if (!locked || twin) {
      this.findings.push(
        flaw('signature-reference', 'The lock block does not name exactly one signature block of its layer'),
      );
      return undefined;
    }
    const outcome = checkSigned({ data: Buffer.from(locked.valueText), scheme, value }, key);
    const mismatch = flaw(
      'signature-mismatch',
      'The lock block does not match the signature that it names, so a layer or a signature may have been swapped',
    );
    this.findings.push(...checkFindings(outcome, scheme, signer, mismatch));
    return locked;
  }

  #flush(): void {
    this.#feed(this.#batch.subarray(0, this.#batched));
    this.#batched = 0;
  }

  #feed(raw: Buffer): void {
    const signed = withoutSpacing(raw);
    for (const { checks } of this.#open) for (const check of checks.values()) check.update(signed);
  }
}
