import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/needs.ts';

test('every export of the library has a doc comment with an example', () => {
  const entry = path.join(ROOT, 'src/core/index.ts');
  const readFile = (file) => (file.includes('node_modules') ? undefined : ts.sys.readFile(file));
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram([entry], options, {
    ...ts.createCompilerHost(options),
    getSourceFile: (file, version) => ts.createSourceFile(file, readFile(file) ?? '', version),
  });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  const isDocumented = (symbol) =>
    symbol.getDocumentationComment(checker).length > 0 &&
    symbol.getJsDocTags().some(({ name, text }) => name === 'example' && text);

  expect(exported.map(({ name }) => name)).toContain('verify');
  expect(
    exported.filter((each) => !isDocumented(checker.getAliasedSymbol(each))).map(({ name }) => name),
  ).toEqual([]);
});
