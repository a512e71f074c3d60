// The layout's rules. `npm run check` holds the source to them, type imports included.

/** From the top down. A folder imports only from those below it. */
const LAYERS = [
  ...['renderer', 'preload', 'main', 'utility', 'contract', 'cli', 'documents'],
  ...[
    ...['doctor', 'repository', 'sign', 'extract', 'verify', 'evidence', 'formats', 'signers', 'trust'],
    ...['report', 'x509', 'zip', 'xml', 'settings', 'files', 'crypto', 'asn1', 'windows', 'base'],
  ].map((folder) => `core/${folder}`),
];

/** @typedef {import('dependency-cruiser').IRegularForbiddenRuleType} Rule */

/** @param {string[]} folders */
const within = (folders) => `^src/(${folders.join('|')})/`;

/**
 * @param {string} name
 * @param {Rule['from']} from
 * @param {Rule['to']} to
 * @returns {Rule}
 */
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: [
    forbid('no-circles', {}, { circular: true }),
    ...LAYERS.slice(1).map((layer, index) =>
      forbid(
        'import-only-from-below',
        { path: within([layer]) },
        { path: within(LAYERS.slice(0, index + 1)) },
      ),
    ),
    forbid(
      'every-file-is-in-a-layer',
      { path: '^src/' },
      { path: '^src/', pathNot: [within(LAYERS), '^src/core/index'] },
    ),
    forbid('index-is-for-callers', { path: '^src/core/' }, { path: '^src/core/index' }),
    forbid(
      'formats-know-no-trust-or-tokens',
      { path: within(['core/formats']) },
      { path: within(['core/trust', 'core/signers']) },
    ),
    forbid(
      'processes-share-only-the-contract',
      { path: within(['renderer', 'preload', 'main']) },
      { path: within(['renderer', 'preload', 'main', 'utility']), pathNot: '^src/$1/' },
    ),
    forbid(
      'electron-only-in-main-and-preload',
      { path: '^src/', pathNot: within(['main', 'preload']) },
      { path: '^(node_modules/)?electron(/|$)' },
    ),
    forbid(
      'commander-only-in-cli',
      { path: '^src/', pathNot: within(['cli']) },
      { path: '^node_modules/commander/' },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
  },
};
