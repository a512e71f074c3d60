// The build puts this in place of the core's launch.ts for the packaged command, where there is no Node to fork.
import type { Launcher } from '../../core/signers/card/host/launch.ts';
import { launchUtility } from '../processes/utility-process.ts';

export const launchWithNode: Launcher = () => launchUtility('token');
