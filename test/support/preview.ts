import { InputFile } from '../../src/core/files/input-file.ts';
import { PreviewService } from '../../src/utility/preview/service.ts';
import { stampOf } from '../../src/core/files/shown-file.ts';
import { newFile } from './files.ts';

/** What the window would be told of these bytes under this name. */
export async function preview(name, content, members = []) {
  const path = newFile(name, content);
  const target = { file: { path, name, stamp: await InputFile.use(path, stampOf) }, members };
  const service = new PreviewService();
  const outline = await service.openPreview(target);
  const block = (number, formatted = false) => service.previewText({ ...target, formatted, block: number });
  const rows = (number = 0, sheet = 0) => service.previewRows({ ...target, sheet, block: number });
  return {
    ...outline,
    path,
    kinds: outline.views.map(({ kind }) => kind),
    block,
    rows,
    table: (sheet = 0) => service.previewTable({ ...target, sheet }),
    values: async (number = 0) =>
      (await rows(number)).map(({ cells }) => cells.map((cell) => cell?.body ?? null)),
    unseenText: () => service.previewUnseenText(target),
    fingerprint: () => service.previewFingerprint(target),
    async text(formatted = false) {
      const { blocks } = outline.views.find((view) => view.formatted === formatted);
      const all = await Promise.all(Array.from({ length: blocks }, (_, number) => block(number, formatted)));
      return all.map(({ body }) => body).join('');
    },
  };
}
