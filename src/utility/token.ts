// The entry point of a driver's utility process.
import { serveDriver } from '../core/signers/card/host/serve.ts';
import { parentPort } from './parent-port.ts';

serveDriver(parentPort);
