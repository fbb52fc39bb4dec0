import { declaresEndpoints } from './hosts.js';

export const SERVES = { test: declaresEndpoints };
