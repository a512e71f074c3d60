import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import { readSettingsFile } from './settings-file.ts';
import type { SettingName, Settings } from './values.ts';

export interface Policy {
  /** The policy files that exist. */
  files: string[];
  values: Partial<Settings>;
}

/** The last has the last word. */
export function machinePolicyFiles(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  if (platform === 'darwin') return ['/Library/Application Support/Sealbench/policy.json'];
  if (platform !== 'win32') return ['/etc/sealbench/policy.json'];
  // Not ProgramData: any user may make a folder there, and so choose the driver that other users load.
  // The usual place is read whatever the environment says, since a user can change that.
  const usual = 'C:\\Program Files\\Common Files';
  const named = env.CommonProgramW6432 ?? env.CommonProgramFiles ?? usual;
  return [...new Set([named, usual])].map((folder) => path.win32.join(folder, 'Sealbench', 'policy.json'));
}

/** `SEALBENCH_POLICY` names a further file, for trying a policy out. It cannot undo what the machine's fixes. */
export async function readPolicy(
  machineFiles = machinePolicyFiles(process.platform, process.env),
  trialFile = process.env.SEALBENCH_POLICY,
): Promise<Policy> {
  const policy: Policy = { files: [], values: {} };
  for (const file of trialFile ? [path.resolve(trialFile), ...machineFiles] : machineFiles) {
    const values = await readSettingsFile(file, 'Ask your administrator to correct this policy file.');
    if (!values && !machineFiles.includes(file))
      throw new SealbenchError(
        'settings-invalid',
        `SEALBENCH_POLICY names ${quote(file)}, which was not found. Correct it.`,
      );
    if (values) policy.files.push(file);
    Object.assign(policy.values, values);
  }
  return policy;
}

/** Throws where the policy fixes the setting. `attempt` is what the user tried, to follow "so". */
export function assertNotFixed(policy: Policy, name: SettingName, attempt: string): void {
  if (!(name in policy.values)) return;
  throw new SealbenchError(
    'policy-forbids',
    `Your administrator has fixed ${quote(name)} in ${policy.files.map(quote).join(' or ')}, so ${attempt}. Ask them if you need it changed.`,
  );
}
