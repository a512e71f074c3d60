// An image's size is read from its header, because a small file can ask for gigabytes once it is decoded.
import type { ImageFamily } from '../common/extensions.ts';
import { inDigits, inMegabytes, LIMITS } from '../common/limits.ts';
import { type Candidate, readAs, type Reading } from '../common/reading.ts';
import { damaged, orDamaged, Refusal } from '../common/refusal.ts';

type Size = [width: number, height: number];

interface ImageKind {
  family: ImageFamily;
  name: string;
  signature: RegExp;
  measure(bytes: Buffer): Size;
}

/* eslint-disable no-control-regex -- file signatures are made of controls */
const KINDS: ImageKind[] = [
  {
    family: 'png',
    name: 'PNG',
    signature: /^\x89PNG\r\n\x1a\n/,
    measure: (bytes) => [bytes.readUInt32BE(16), bytes.readUInt32BE(20)],
  },
  { family: 'jpeg', name: 'JPEG', signature: /^\xff\xd8\xff/, measure: measureJpeg },
  { family: 'gif', name: 'GIF', signature: /^GIF8[79]a/, measure: measureGif },
  { family: 'webp', name: 'WebP', signature: /^RIFF.{4}WEBP/s, measure: measureWebp },
  {
    family: 'bmp',
    name: 'BMP',
    signature: /^BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0{3}/s,
    measure: measureBmp,
  },
];
/* eslint-enable no-control-regex */

export async function readImage({ source, head }: Candidate): Promise<Reading | undefined> {
  const kind = KINDS.find(({ signature }) => signature.test(head));
  if (!kind) return undefined;
  return readAs(kind.family, `${kind.name} image`, async () => {
    if (source.size >= LIMITS.documentBytes)
      throw new Refusal(`Images are shown up to ${inMegabytes(LIMITS.documentBytes)}.`);
    const [width, height] = await orDamaged(async () => kind.measure(await source.read(0, source.size)));
    const detail = `${inDigits(width)} × ${inDigits(height)} pixels`;
    if (width * height > LIMITS.imagePixels)
      throw new Refusal(`It has ${detail}. Images are shown up to ${LIMITS.imagePixels / 1e6} megapixels.`);
    return {
      outline: { detail, views: [{ kind: 'image', mediaType: `image/${kind.family}` }], concerns: [] },
    };
  });
}

function measureJpeg(bytes: Buffer): Size {
  for (let at = 2; at < bytes.length;) {
    const marker = bytes.readUInt8(at + 1);
    const hasNoLength = marker <= 0x01 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd9);
    const startsFrame = marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (bytes[at] !== 0xff || hasNoLength) at++;
    else if (startsFrame) return [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)];
    else at += 2 + bytes.readUInt16BE(at + 2);
  }
  throw damaged();
}

/** Decoders enlarge the picture to hold its first frame. */
function measureGif(bytes: Buffer): Size {
  const flags = bytes.readUInt8(10);
  let at = 13 + (flags & 0x80 ? 6 << (flags & 7) : 0);
  while (bytes.readUInt8(at) === 0x21) {
    for (at += 2; bytes.readUInt8(at) > 0;) at += bytes.readUInt8(at) + 1;
    at++;
  }
  const extent = (axis: number): number =>
    Math.max(
      bytes.readUInt16LE(6 + axis),
      bytes.readUInt16LE(at + 1 + axis) + bytes.readUInt16LE(at + 5 + axis),
    );
  return [extent(0), extent(2)];
}

function measureWebp(bytes: Buffer): Size {
  const form = bytes.toString('latin1', 12, 16);
  if (form === 'VP8X') return [bytes.readUIntLE(24, 3) + 1, bytes.readUIntLE(27, 3) + 1];
  if (form === 'VP8 ') return [bytes.readUInt16LE(26) & 0x3fff, bytes.readUInt16LE(28) & 0x3fff];
  const bits = bytes.readUInt32LE(21);
  return [(bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1];
}

function measureBmp(bytes: Buffer): Size {
  const isOldHeader = bytes.readUInt32LE(14) === 12;
  return isOldHeader
    ? [bytes.readUInt16LE(18), bytes.readUInt16LE(20)]
    : [Math.abs(bytes.readInt32LE(18)), Math.abs(bytes.readInt32LE(22))];
}
