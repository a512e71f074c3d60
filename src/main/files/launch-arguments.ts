import path from 'node:path';
import { parseArgs } from 'node:util';

export interface LaunchArguments {
  files: string[];
  /** Sign the files, even those that are signed already. */
  sign: boolean;
  module: string | undefined;
}

/** Chromium's own switches are passed over. An unpackaged app has its folder as the first argument. */
export function parseLaunchArguments(
  argv: readonly string[],
  isUnpackaged: boolean | undefined,
): LaunchArguments {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { module: { type: 'string' }, require: { type: 'string', short: 'r' } },
    strict: false,
  });
  return {
    files: positionals.slice(isUnpackaged ? 1 : 0).map((file) => path.resolve(file)),
    sign: values.sign === true,
    module: typeof values.module === 'string' ? values.module : undefined,
  };
}
