import { identify } from '../../src/documents/identify.ts';
import { memorySource } from '../../src/documents/common/source.ts';

/** The schedule in some bytes, with its tasks also as rows of five values; or else the reason. */
export async function scheduleIn(content) {
  const { summary, outline } = await identify(memorySource(Buffer.from(content)));
  const { findings = [], views } = outline;
  return {
    ...summary,
    rows: summary?.tasks.map(rowOf),
    findings,
    views: views.map(({ kind }) => kind),
    reason: findings.find(({ code }) => code === 'summary-unavailable')?.message,
  };
}

export const rowOf = ({ name, level, start, finish, percent }) => [name, level, start, finish, percent];
