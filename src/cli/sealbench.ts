#!/usr/bin/env node
import { existsSync } from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { isSea } from 'node:sea';
import { homeFolder } from '../core/base/home.ts';
import { threadPoolSize } from '../core/base/thread-pool.ts';
import { failToLoad } from './load-failure.ts';

process.env.UV_THREADPOOL_SIZE = threadPoolSize();

// Node has a compile cache from 22.8 on. Its usual place is the temporary folder, where other users can plant code.
const { enableCompileCache } = Module as { enableCompileCache?: (folder: string) => unknown };
// The installed command runs no code but its own, wherever it lies.
if (!isSea() && existsSync(homeFolder())) enableCompileCache?.(path.join(homeFolder(), 'compile-cache'));

void import('./program.ts').then(({ runCommand }) => runCommand(process.argv.slice(2)), failToLoad);
