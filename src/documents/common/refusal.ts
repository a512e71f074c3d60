import { SealbenchError } from '../../core/base/errors.ts';

export const OWN_PROGRAM = 'To see what it holds, open it in the program that made it.';
export const TOO_LARGE_TO_UNPACK = 'It is too large to unpack here.';

/** Why a file, which can itself be read, cannot be shown. */
export class Refusal extends SealbenchError {
  constructor(reason: string) {
    super('content-unavailable', reason);
  }
}

export function damaged(): Refusal {
  return new Refusal('It is damaged or cut short. Save or download it again.');
}

/** Runs a parser, whose own errors all mean that the file is damaged. */
export async function orDamaged<T>(parse: () => Promise<T>): Promise<T> {
  try {
    return await parse();
  } catch (error) {
    throw error instanceof SealbenchError ? error : damaged();
  }
}
