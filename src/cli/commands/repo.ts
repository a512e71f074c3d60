import { type Command, InvalidArgumentError, Option } from 'commander';
import { isUrl } from '../../core/settings/values.ts';
import { addTrustOptions, parseTime } from '../options/trust.ts';

const DAY = 24 * 60 * 60 * 1000;

/** Loaded late, so that no other command pays for the repository. */
const ACTIONS = {
  add: async () => (await import('./repo/judge.ts')).add,
  prove: async () => (await import('./repo/judge.ts')).prove,
  recheck: async () => (await import('./repo/judge.ts')).recheck,
  list: async () => (await import('./repo/browse.ts')).list,
  show: async () => (await import('./repo/browse.ts')).show,
  get: async () => (await import('./repo/save.ts')).get,
  bundle: async () => (await import('./repo/save.ts')).bundle,
  check: async () => (await import('./repo/audit.ts')).check,
  backup: async () => (await import('./repo/audit.ts')).backup,
  restore: async () => (await import('./repo/audit.ts')).restore,
};

function action(name: keyof typeof ACTIONS): (...given: unknown[]) => Promise<void> {
  return async (...given) => {
    const run = (await ACTIONS[name]()) as (...values: unknown[]) => Promise<void>;
    // Commander passes the arguments, the command's own flags, and the command.
    await run(...given.slice(0, -2), (given.at(-1) as Command).optsWithGlobals());
  };
}

export function addRepo(program: Command): void {
  const repo = program
    .command('repo')
    .description('keep received files with their verdicts and evidence')
    .option('--repo <dir>', 'the repository (default: "repository" in the home folder)', parsePlace)
    .option('--json', 'print one JSON object for each record or result')
    .configureHelp({ showGlobalOptions: true });
  const subcommand = (usage: string, description: string, name: keyof typeof ACTIONS): Command =>
    repo.command(usage).description(description).action(action(name));
  const force = (what = 'replace a file that exists'): Option => new Option('--force', what);
  const timestamp = (): Option =>
    new Option('--timestamp <url>', 'have this RFC 3161 authority stamp the record').argParser(
      parseAuthority,
    );

  addTrustOptions(
    subcommand('add <path...>', 'verify and keep files or folders; exits as verify would', 'add').addOption(
      timestamp(),
    ),
  );
  addFilters(
    subcommand('list [words...]', 'list the records, or those with these words in a name or signer', 'list')
      .addOption(
        new Option('--limit <count>', 'only the newest so many').argParser(parseCount).conflicts('csv'),
      )
      .option('--csv <file>', 'write the list as a CSV file for Excel')
      .addOption(force()),
  );
  subcommand('show <id>', 'show a record, its later checks, and others with the same content', 'show');
  subcommand('get <id>', "save a record's content", 'get')
    .requiredOption('--out <file>', 'the file to write')
    .addOption(
      new Option('--document <number>', 'of several documents, this one, counted from 1')
        .argParser(parseCount)
        .conflicts('package'),
    )
    .option('--package', 'save the file as it was received instead')
    .addOption(force('replace a file that exists, and save content that is not intact'));
  addTrustOptions(
    subcommand('prove <id>', "verify again as of receipt, offline, beside today's status", 'prove'),
  );
  addRecheckOptions(
    subcommand(
      'recheck <id...>',
      'judge as of receipt with what is known now, and add that to the record',
      'recheck',
    ).addOption(timestamp()),
  );
  subcommand('bundle <id>', 'export a record as an evidence bundle that "sealbench verify" checks', 'bundle')
    .requiredOption('--out <file>', 'the file to write, best named NAME.evidence.zip')
    .addOption(force());
  subcommand(
    'check',
    "recompute every hash, name what is damaged, and print the chain's head",
    'check',
  ).option('--head <hash>', 'also require that the chain holds this earlier head');
  subcommand('backup <dir>', 'copy the repository to a new folder, and check the copy', 'backup');
  subcommand('restore <dir>', 'make the repository anew from a backup, and check it', 'restore');
}

/** A flag that would be passed over is refused, lest a script take `valid` for an answer to it. */
function addRecheckOptions(command: Command): void {
  addTrustOptions(command);
  for (const option of command.options.filter((option) => ['at', 'require'].includes(option.name())))
    option.hideHelp().argParser(() => {
      throw new InvalidArgumentError(
        "A later check keeps the receipt's time and requirement. Leave this out.",
      );
    });
}

function addFilters(command: Command): void {
  const verdicts = ['valid', 'invalid', 'unsigned', 'indeterminate'];
  command
    .optionsGroup('Filters:')
    .option('--name <text>', 'part of the name of the file or its content')
    .option('--signer <text>', "part of a signer's subject")
    .addOption(new Option('--verdict <verdict>', 'the latest verdict').choices(verdicts))
    .addOption(new Option('--approval <approval>', 'the latest approval').choices(['eca', 'dod', 'none']))
    .option('--from <time>', 'received on this day (UTC) or at this time, or later', parseTime)
    .option('--to <time>', 'received on this day (UTC) or at this time, or earlier', parseEnd);
}

/** The first moment that is too late. */
function parseEnd(text: string): Date {
  return new Date(parseTime(text).getTime() + (text.includes(':') ? 1 : DAY));
}

function parseCount(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, from 1 up.');
}

function parseAuthority(text: string): string {
  if (/^https?:\/\//i.test(text) && isUrl(text)) return text;
  throw new InvalidArgumentError('It must be an address that starts with http:// or https://.');
}

/** An unset variable in a script must not make a repository of the current folder. */
function parsePlace(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must name a folder.');
  return text;
}
