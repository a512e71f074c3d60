import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/**
 * @param {string} files
 * @param {string} message
 * @param {{ regex: string, allowTypeImports?: boolean }[]} patterns
 * @returns {import('eslint').Linter.Config}
 */
function forbidImports(files, message, ...patterns) {
  return {
    files: [files],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: patterns.map((pattern) => ({ ...pattern, message })) },
      ],
    },
  };
}

const SURFACES = { regex: '^(electron|commander)$|/(cli|main|preload|renderer)/' };

export default defineConfig(
  { ignores: ['dist', 'release', 'src/**/kernel-code.js'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,svelte}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, extraFileExtensions: ['.svelte'] } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      'no-console': 'error',
    },
  },
  { files: ['{test,bench}/**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['src/renderer/**/*.{svelte,svelte.ts}'],
    extends: [svelte.configs.recommended],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
    rules: {
      'no-restricted-globals': ['error', 'process', 'require', 'Buffer'],
      // The linter cannot see types that one component exports to another; svelte-check does.
      '@typescript-eslint/no-unsafe-assignment': 'off',
    },
  },

  // Imports point one way.
  forbidImports('src/core/**/*.ts', 'The core knows no window and no terminal.', SURFACES),
  forbidImports('src/core/formats/**/*.ts', 'A format knows nothing of trust or tokens.', SURFACES, {
    regex: '/(trust|signers)/',
  }),
  forbidImports('src/core/trust/**/*.ts', 'Trust knows nothing of formats or tokens.', SURFACES, {
    regex: '/(formats|signers)/',
  }),
  forbidImports('src/core/signers/**/*.ts', 'A signer knows nothing of formats or trust.', SURFACES, {
    regex: '/(formats|trust)/',
  }),
  forbidImports('src/cli/**/*.ts', 'The command line uses the core alone.', {
    regex: '^electron$|/(main|preload|renderer)/',
  }),
  forbidImports('src/main/**/*.ts', 'The main process uses the core and the bridge.', {
    regex: '/(cli|renderer)/',
  }),
  forbidImports('src/preload/**/*.ts', 'The preload script is the bridge and nothing else.', {
    regex: '^node:|^\\.\\./',
    allowTypeImports: true,
  }),
  forbidImports(
    'src/renderer/**/*.{ts,svelte}',
    "The page sees only the bridge's types.",
    { regex: '^(node:|electron$)|/(core|cli|main)/|/preload/(?!bridge\\.ts$)' },
    { regex: '/preload/bridge\\.ts$', allowTypeImports: true },
  ),
  // Text that is first read inside the frame has not been through the bridge, which makes hidden characters visible.
  forbidImports(
    'src/renderer/preview/frame/*.ts',
    'The sandboxed frame has no bridge.',
    { regex: '^(node:|electron$)|/(cli|main)/|/core/(?!text\\.ts$)|/requests\\.ts$' },
    { regex: '/preload/', allowTypeImports: true },
  ),
);
