#!/usr/bin/env node
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { CachedProgram } from './code-cache.ts';

// Compressing runs on Node's thread pool, which has four threads unless told before its first use.
process.env.UV_THREADPOOL_SIZE ??= String(Math.min(Math.max(availableParallelism() + 2, 4), 16));

const args = process.argv.slice(2);
void new CachedProgram(path.join(__dirname, 'program.js'), require, args[0]).runCommand(args);
