import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { cryptoBoundary } from './scripts/crypto-boundary-rule.mjs';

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

export default defineConfig(
  { ignores: ['dist', 'release'] },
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
  {
    files: ['src/**/*.{ts,svelte}'],
    ignores: ['src/core/crypto/**'],
    plugins: { sealbench: { rules: { 'crypto-boundary': cryptoBoundary } } },
    rules: { 'sealbench/crypto-boundary': 'error' },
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

  // The direction of imports is in dependency-cruiser.config.js. These say what may reach a page.
  forbidImports('src/preload/**/*.ts', 'The preload script is the bridge and nothing else.', {
    regex: '^node:|^\\.\\./(?!contract/channels\\.ts$)',
    allowTypeImports: true,
  }),
  forbidImports(
    'src/renderer/**/*.{ts,svelte}',
    "The page sees only the bridge's types.",
    {
      regex: '^(node:|electron$)|/(core|cli)/|/documents/(?!concern-words\\.ts$)|/contract/(?!bridge\\.ts$)',
    },
    { regex: '/contract/bridge\\.ts$', allowTypeImports: true },
  ),
  // Text that is first read inside the frame has not been through the bridge, which makes hidden characters visible.
  forbidImports(
    'src/renderer/preview/frame/*.ts',
    'The sandboxed frame has no bridge.',
    {
      regex:
        '^(node:|electron$)|/(cli|documents)/|/core/(?!base/(text|pdfjs-polyfills)\\.ts$)|/requests\\.ts$',
    },
    { regex: '/contract/', allowTypeImports: true },
  ),
);
