/** A running window sees a bundle that was installed meanwhile, and a batch reads the stores once. */
const FRESH_MILLISECONDS = 60_000;

let last: { at: number; certificates: Promise<Buffer[]> } | undefined;

/**
 * The roots and issuers that are installed in Windows; elsewhere none. They may complete a path, but
 * being there makes none of them an anchor: Windows trusts hundreds of roots that the DoD does not.
 */
export function windowsCertificates(): Promise<Buffer[]> {
  if (process.platform !== 'win32') return Promise.resolve([]);
  if (!last || performance.now() - last.at > FRESH_MILLISECONDS)
    last = { at: performance.now(), certificates: readStores() };
  return last.certificates;
}

async function readStores(): Promise<Buffer[]> {
  try {
    const { encodingOf, mapStore } = await import('../../windows/certificate-store.ts');
    return [...mapStore('ROOT', encodingOf), ...mapStore('CA', encodingOf)];
  } catch {
    // Without them a path may stay incomplete, which the report says. `doctor` gives the cause.
    return [];
  }
}
