const PE_MACHINES: Record<number, string> = { 0x14c: 'ia32', 0x1c4: 'arm', 0x8664: 'x64', 0xaa64: 'arm64' };
const ELF_MACHINES: Record<number, string> = { 3: 'ia32', 40: 'arm', 62: 'x64', 183: 'arm64' };
const MACH_MACHINES: Record<number, string> = { 7: 'ia32', 12: 'arm', 0x1000007: 'x64', 0x100000c: 'arm64' };

/** In the words of `process.platform` and `process.arch`. */
export interface Target {
  platform: 'linux' | 'darwin' | 'win32';
  architecture: string | undefined;
}

/** What a library is built for. Undefined where its first bytes do not settle it, as in a macOS one for several. */
export function targetOf(head: Buffer): Target | undefined {
  if (head.length < 20) return undefined;
  if (head.toString('latin1', 0, 4) === '\x7fELF') {
    const machine = ELF_MACHINES[head.readUInt16LE(18)];
    const is32Bit = head[4] === 1;
    return { platform: 'linux', architecture: is32Bit && machine === 'x64' ? 'ia32' : machine };
  }
  if ([0xfeedface, 0xfeedfacf].includes(head.readUInt32LE(0)))
    return { platform: 'darwin', architecture: MACH_MACHINES[head.readUInt32LE(4)] };
  if (head.length < 64 || head.toString('latin1', 0, 2) !== 'MZ') return undefined;
  const header = head.subarray(head.readUInt32LE(0x3c));
  return header.length >= 6 && header.toString('latin1', 0, 4) === 'PE\0\0'
    ? { platform: 'win32', architecture: PE_MACHINES[header.readUInt16LE(4)] }
    : undefined;
}
