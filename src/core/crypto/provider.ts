// Which module does the cryptography. Every file of this folder asks here, and nothing outside it does any.
import { getFips } from 'node:crypto';
import { messageOf, SealbenchError } from '../base/errors.ts';
import { bcrypt, isFipsPolicyOn } from './cng/bcrypt.ts';

export type ProviderName = 'windows-cng' | 'runtime';

interface Provider {
  name: ProviderName;
  /** On Windows, why it is not CNG. */
  whyNotCng?: string;
}

let chosen: Provider | undefined;
let isFallbackForbidden = false;

export function provider(): Provider {
  return (chosen ??= choose());
}

function choose(): Provider {
  if (process.platform !== 'win32') return { name: 'runtime' };
  if (process.env.SEALBENCH_CRYPTOGRAPHY === 'runtime')
    return { name: 'runtime', whyNotCng: 'SEALBENCH_CRYPTOGRAPHY is set to "runtime"' };
  try {
    bcrypt();
    return { name: 'windows-cng' };
  } catch (error) {
    return { name: 'runtime', whyNotCng: `CNG does not load: ${messageOf(error).split('\n')[0] ?? ''}` };
  }
}

export function usesCng(): boolean {
  return provider().name === 'windows-cng';
}

/** Whether what the provider cannot do may be done by other code. */
export function mayFallBack(): boolean {
  return !isFallbackForbidden;
}

/** `what` is a thing that the provider cannot do, such as "RC2". */
export function assertMayFallBack(what: string, nextStep = 'Ask them if you need it changed.'): void {
  if (isFallbackForbidden) throw forbidden(`which rules out ${what}`, nextStep);
}

/**
 * Whether what the provider cannot do, such as DSA or RC2, may be done by other code. It may until this says
 * otherwise, for the whole process. Forbidding it throws on Windows where the provider is not CNG.
 *
 * @example
 * setCryptographyFallback(false);
 * await verify('report.xml.dcarcsf');
 */
export function setCryptographyFallback(isAllowed: boolean): void {
  isFallbackForbidden = !isAllowed;
  const { whyNotCng } = isAllowed ? { whyNotCng: undefined } : provider();
  if (whyNotCng !== undefined)
    throw forbidden(`but ${whyNotCng}`, 'Remove that cause, or ask them for help.');
}

function forbidden(consequence: string, nextStep: string): SealbenchError {
  const module = process.platform === 'win32' ? "Windows' own" : "the runtime's";
  return new SealbenchError(
    'policy-forbids',
    `Your administrator allows only ${module} cryptography ("cryptographyFallback" is false), ${consequence}. ${nextStep}`,
  );
}

export function isRuntimeInFipsMode(): boolean {
  return getFips() === 1;
}

/** Windows' "Use FIPS compliant algorithms" policy. Null on another system, or where it cannot be read. */
export function windowsFipsPolicy(): boolean | null {
  try {
    return process.platform === 'win32' ? isFipsPolicyOn() : null;
  } catch {
    return null;
  }
}
