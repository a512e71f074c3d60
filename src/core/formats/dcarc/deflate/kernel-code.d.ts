/** assembly/kernel.ts as WebAssembly, in Base64. The build writes it to kernel-code.js. */
export const KERNEL_CODE: string;
