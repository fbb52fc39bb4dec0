import type { Repository } from '../../git/repository.js';
import { planChanges, type FixRequest } from '../fix.js';
import type { FixResult } from '../result.js';
import type { Originals } from '../tree/originals.js';
import { planAndWrite, type WriteOptions } from '../tree/write.js';
import { deprecateNamed, type DeprecateRequest } from './deprecate.js';

export function deprecate(
  repository: Repository,
  request: FixRequest & DeprecateRequest & WriteOptions<FixResult>,
): Promise<FixResult> {
  return planAndWrite(repository, (originals) => planDeprecation(repository, originals, request), request);
}

export function planDeprecation(
  repository: Repository,
  originals: Originals,
  request: FixRequest & DeprecateRequest,
): Promise<FixResult> {
  return planChanges(repository, originals, request, (open) => deprecateNamed(open, request));
}
