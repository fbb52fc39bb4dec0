import type { Host } from '../../aspnet/model.js';
import { attrifyState } from '../../aspnet/deprecation/attrify.js';
import { unique } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import type { Source } from '../../symbols/binding.js';
import { applyEdits, indentAt, lineAbove, type TextEdit } from '../code/text.js';
import { usingInsertions } from '../code/usings.js';
import type { FixContext } from '../context.js';

const MIDDLEWARE_NAMESPACE = 'Attrify.Extensions';

/**
 * Gives what must be done, if anything, for a host to act on `[DeprecatedApi]`. Undefined when that is for a person:
 * Attrify is not referenced, or its middleware would activate markers that are there already, whose sunsets may have passed.
 */
export async function provideMiddleware(
  { draft, log, inputs, binder }: FixContext,
  host: Host,
): Promise<(() => Promise<void>) | undefined> {
  const { startup } = host;
  const { place, fault } = attrifyState(startup, host.project);
  if (place) return fault ? undefined : () => Promise.resolve();
  const packages = inputs.head.projects.find(({ path }) => path === host.project)?.packages ?? [];
  const referenced = packages.some(({ name }) => /^Attrify(?:\.DeprecatedApi)?$/i.test(name));
  if (fault !== 'missing' || !referenced || host.endpoints.some(({ marker }) => marker)) return undefined;

  for (const path of unique([...startup.pipeline, startup.entry].flatMap((each) => each?.path ?? []))) {
    const read = async (): Promise<Source> => (await binder()).parse(path, draft.text(path));
    if (!registration(await read())) continue;
    return async () => {
      const source = await read();
      const imported = source.usings.some(({ target }) => target === MIDDLEWARE_NAMESPACE);
      const usings = usingInsertions(source, imported ? [] : [MIDDLEWARE_NAMESPACE]);
      draft.write(path, applyEdits(source.text, [...usings, ...(registration(source) ?? [])]));
      log.done.push(`Registered Attrify's middleware in ${code(path)}.`);
    };
  }
  return undefined;
}

/** Above the statement that maps the controllers, which must come after routing. */
function registration({ text, uses }: Source): TextEdit[] | undefined {
  const call = uses.find((use) => use.role === 'member' && /^(?:UseEndpoints|MapControllers)$/.test(use.text));
  const app = call?.qualifier;
  if (!app || indentAt(text, app.start) === undefined || !/[;{}]\s*(?:\/\/.*\s*)*$/.test(text.slice(0, app.start)))
    return undefined;
  if (uses.some((use) => use.text === 'UseRouting' && use.start > app.start)) return undefined;
  return [lineAbove(text, app.start, `${app.text}.UseDeprecatedApiMiddleware();`)];
}
