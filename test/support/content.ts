// Seeded data of the kinds that compress differently.
import { createCipheriv } from 'node:crypto';

export const noise = (size, seed = 0) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16)).update(Buffer.alloc(size));
export const text = (size, seed = 0) =>
  Buffer.alloc(
    size,
    [...new Uint16Array(noise(6000, seed).buffer)].map((cost) => `<Cost>${cost}</Cost>\n`).join(''),
  );
export const repeatedNoise = (size, seed = 0) => Buffer.alloc(size, noise(20_000, seed));

const numbers = (count, seed) => [...new Uint32Array(noise(4 * count, seed).buffer)];
const rows = (seed, row) => Buffer.from(numbers(40_000, seed).map(row).join('')).subarray(0, 1 << 19);
const WORDS = numbers(3000, 9).map((number) => (number >>> (number % 20)).toString(36));

export const figures = (seed) => rows(seed, (n) => `<Cost Dollars="${n}" Hours="${n % 9973}"/>\r\n`);
export const words = (seed) =>
  rows(seed, (n) => `${WORDS[n % 30]} ${WORDS[(n >>> 5) % 300]} ${WORDS[(n >>> 14) % 3000]} `);
export const table = (seed) =>
  rows(seed, (n) => `CA-${1000 + (n % 50)},Labor,2026-0${1 + (n % 9)},${n % 99_991}.00\n`);
