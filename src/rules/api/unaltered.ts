import { haveSameRoutes } from '../../aspnet/same-routes.js';
import { memoize } from '../rule.js';
import { reachedInventory } from './reach.js';

/**
 * Whether the head routes every request as the base does. Then it removes nothing from the last release that the base
 * still had, and the release's endpoints need not be read to say so.
 */
export const keepsRoutes = memoize(async (context): Promise<boolean> => {
  const { audit, base, head, released } = context;
  if (audit || base.files === released.files) return false;
  return haveSameRoutes(await reachedInventory(context, base), await reachedInventory(context, head));
});
