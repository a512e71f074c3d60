import { InvalidArgumentError, Option } from 'commander';

/** Its value is the document's place, from 0. */
export function documentOption(): Option {
  return new Option('--document <number>', 'of several documents, only this one, counting from 1').argParser(
    (number) => {
      if (/^[1-9]\d*$/.test(number)) return Number(number) - 1;
      throw new InvalidArgumentError('Give the number that "sealbench verify" shows for the document.');
    },
  );
}
