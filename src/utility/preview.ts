// The entry point of the utility process that reads files for previews.
import { Peer } from '../core/base/rpc.ts';
import { parentPort } from './parent-port.ts';
import { PreviewService } from './preview/service.ts';

new Peer(parentPort, new PreviewService());
