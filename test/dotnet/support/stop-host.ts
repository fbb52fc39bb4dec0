// Runs with each test file, so that none leaves a process behind.
import { afterAll } from 'vitest';
import { stopHost } from './host.js';

afterAll(stopHost);
