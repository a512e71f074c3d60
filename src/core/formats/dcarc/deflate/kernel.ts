import { KERNEL_CODE } from './kernel-code.js';

type Constants = Record<'CAPACITY' | 'WORDS' | 'COUNTS' | 'INPUT' | 'OUTPUT', { value: number }>;

interface Functions {
  forgetInput: () => void;
  endOutput: () => number;
  write: (bits: number, count: number) => void;
  writeData: (start: number, end: number, size: number) => number;
}

// Node's types leave it out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Constants & Functions & { memory: { buffer: ArrayBuffer } } };
};

/** What assembly/kernel.ts exports, with views of its memory. */
export interface Kernel extends Functions {
  words: Int32Array;
  counts: Int32Array;
  input: Buffer;
  output: Buffer;
}

let kernel: Kernel | null | undefined;

/** Null where the runtime has no WebAssembly, or no address space for it. */
export function loadKernel(): Kernel | null {
  if (kernel !== undefined) return kernel;
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNEL_CODE, 'base64')));
    const { memory, CAPACITY, WORDS, COUNTS, INPUT, OUTPUT, ...functions } = exports;
    const places = (COUNTS.value - WORDS.value) / 4;
    kernel = {
      ...functions,
      words: new Int32Array(memory.buffer, WORDS.value, places),
      counts: new Int32Array(memory.buffer, COUNTS.value, places),
      input: Buffer.from(memory.buffer, INPUT.value, CAPACITY.value),
      output: Buffer.from(memory.buffer, OUTPUT.value),
    };
  } catch {
    kernel = null;
  }
  return kernel;
}

export function isKernel(value: object): value is Kernel {
  return value === kernel;
}
