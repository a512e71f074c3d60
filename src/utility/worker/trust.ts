import path from 'node:path';
import { SealbenchError } from '../../core/base/errors.ts';
import { quote } from '../../core/base/text.ts';
import { readPolicy } from '../../core/settings/policy.ts';
import { type Imported, importTrust } from '../../core/trust/store/import.ts';
import { pruneLists } from '../../core/trust/store/manage-lists.ts';
import { addRoot, listTrust, removeStored } from '../../core/trust/store/manage.ts';
import { readCertificateFile } from '../../core/trust/store/trust-files.ts';
import type { TrustCalls } from '../../contract/worker-process.ts';

export const trustCalls: TrustCalls = {
  listTrust: () => listTrust(),

  async importBundle(paths) {
    const policy = await readPolicy();
    const results: Imported[] = [];
    for (const each of paths) results.push(await importTrust(each, policy));
    const certificates = results.flatMap((result) => result.certificates);
    const lists = results.flatMap((result) => result.lists);
    const imported = [...certificates, ...lists];
    const passedOver = results.reduce((sum, result) => sum + result.passedOver, 0);
    const outOfDate = lists.filter(({ isOutOfDate }) => isOutOfDate).length;
    const added = imported.filter(({ isNew }) => isNew).length;
    const named = (role: string, lead: string): string[] => {
      const names = certificates
        .filter((certificate) => certificate.role === role)
        .map(({ name }) => quote(name));
      return names.length === 0 ? [] : [`${lead} ${names.join(', ')}.`];
    };
    return [
      `Imported ${added} new, and ${imported.length - added} already stored.`,
      ...named('pinned-root', 'Trusted:'),
      ...named('untrusted-root', 'Not trusted, since importing trusts only the DoD and ECA roots:'),
      ...(outOfDate > 0 ? [`Out of date already: ${outOfDate}.`] : []),
      ...(passedOver > 0 ? [`Other files passed over: ${passedOver}.`] : []),
    ].join(' ');
  },

  async findRoot(file) {
    const all = await readCertificateFile(file);
    const [root, rival] = all.length === 1 ? all : all.filter(({ isSelfIssued }) => isSelfIssued);
    if (root && !rival) return root.summary();
    throw new SealbenchError(
      'certificate-ambiguous',
      `${quote(path.basename(file))} holds ${rival ? 'several roots' : 'several certificates and no root'}. Choose a file with just the one to trust.`,
    );
  },

  async addRoot({ file, sha256 }) {
    await addRoot(file, sha256);
  },

  removeCertificate: async (sha256) => (await removeStored(sha256)).name,
  pruneLists: async () => (await pruneLists()).length,
};
