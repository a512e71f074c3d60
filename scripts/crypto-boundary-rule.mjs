// An ESLint rule: no cryptography outside src/core/crypto.

/** Of xml-crypto, only the canonicalizers do none. */
const MODULES =
  /^((node:)?crypto|node-forge|crypto-js|@noble|@peculiar\/webcrypto|xml-crypto(?!\/lib\/[\w-]+-canonicalization))(\/|$)/;
/** WebCrypto, the functions of pkijs that reach it without a promise, and the ways to pdf-lib's ciphers. */
const NAMES =
  /^(crypto|webcrypto|getRandomValues|getCrypto|getEngine|setEngine|CryptoEngine|CertificateChainValidationEngine|PDFDocument|PDFSecurity|CipherTransformFactory)$/;

/** @type {import('eslint').Rule.RuleModule} */
export const cryptoBoundary = {
  meta: {
    type: 'problem',
    messages: {
      passesBy: 'All cryptography goes through src/core/crypto, which on Windows hands it to CNG.',
    },
  },
  create(context) {
    /** @param {import('eslint').Rule.Node} node */
    const report = (node) => context.report({ node, messageId: 'passesBy' });
    const { getTypeAtLocation } = context.sourceCode.parserServices ?? {};
    return {
      // Wherever a module is named: in an import, an export, import() or a call such as require().
      Literal(node) {
        if (/^(Import|Export|Call|Member)/.test(node.parent.type) && MODULES.test(String(node.value)))
          report(node);
      },
      TemplateElement(node) {
        if (/^(Import|Call|Member)/.test(node.parent.parent?.type ?? '') && MODULES.test(node.value.raw))
          report(node);
      },
      Identifier(node) {
        if (NAMES.test(node.name)) report(node);
      },
      // All that is asynchronous in pkijs, such as sign() and verify(), runs on its engine.
      CallExpression(node) {
        /** @type {import('typescript').Type | undefined} */
        const callee = getTypeAtLocation?.(node.callee);
        for (const signature of callee?.getCallSignatures() ?? []) {
          const isPkijs = signature.declaration?.getSourceFile().fileName.includes('/node_modules/pkijs/');
          if (isPkijs && signature.getReturnType().getSymbol()?.name === 'Promise') return report(node);
        }
      },
    };
  },
};
