#!/usr/bin/env node
import path from 'node:path';
import { threadPoolSize } from '../core/base/thread-pool.ts';
import { CachedProgram } from './code-cache.ts';

process.env.UV_THREADPOOL_SIZE = threadPoolSize();

const args = process.argv.slice(2);
void new CachedProgram(path.join(__dirname, 'program.js'), require, args[0]).runCommand(args);
