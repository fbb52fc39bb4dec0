#!/usr/bin/env node
import { postponeOptimizer } from '../base/optimizer.js';
import { run } from './run.js';

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = 2;
});

postponeOptimizer();
void run(process.argv.slice(2), process).then((status) => (process.exitCode ??= status));
