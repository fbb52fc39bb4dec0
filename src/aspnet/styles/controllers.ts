import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { actionEndpoints, type NamedController } from '../controllers/actions.js';
import { NameGroup } from '../controllers/collate.js';
import { conventionalRoutes } from '../controllers/conventional.js';
import { declaredVersions, type Declared } from '../controllers/declared.js';
import { CONTROLLER_WORDS, discoverControllers } from '../controllers/discover.js';
import { firstText, type Routing } from '../controllers/routing.js';
import { hasKebabCaseTransformer, kebabCase, TRANSFORMER_CONVENTION } from '../controllers/tokens.js';
import type { Unresolved } from '../facts.js';
import type { EndpointStyle, ReadContext } from './style.js';

async function named({ startup, library, evaluator }: ReadContext, declared: Declared): Promise<NamedController> {
  const { type, levels } = declared.controller;
  const verbatim = await firstText(evaluator, levels[0] ?? [], 'ControllerName');
  const plain = type.name.replace(/(?<=.)Controller$/i, '');
  const stripped = startup.naming === 'original' ? plain : plain.replace(/(?<=\D)\d{1,20}$/, '');
  const renames = declared.state !== 'off' && library.release >= 5 && startup.naming === 'default';
  return { ...declared, name: verbatim ?? (renames ? stripped : plain), groupName: verbatim ?? stripped };
}

async function routingOf({ compilation, startup }: ReadContext): Promise<Routing> {
  const used = startup.routeConventions.has(TRANSFORMER_CONVENTION) || startup.uses(/Route$/);
  const transform = used && (await hasKebabCaseTransformer(compilation)) ? kebabCase : undefined;
  const applies = transform && startup.routeConventions.delete(TRANSFORMER_CONVENTION);
  return { conventions: conventionalRoutes(startup, transform), transform: applies ? transform : undefined };
}

/** A prefix that is computed in a new way may be another prefix. */
function computedPrefix({ controller }: Declared): Unresolved[] {
  return controller.levels
    .flat()
    .filter(({ name }) => name === 'Route')
    .map(({ path, line, attribute }) => {
      const key = `${attribute.name}(${attribute.arguments.map((each) => each.code).join()})`;
      return { path, line, reason: 'This prefix is computed at run time.', hides: { key, wholeKey: true } };
    });
}

/** MVC controllers, with attribute routes or conventional ones. */
export const controllers: EndpointStyle = {
  words: CONTROLLER_WORDS,

  async read(host) {
    const { compilation, found } = host;
    const routing = await routingOf(host);
    const all: NamedController[] = [];
    for (const controller of await discoverControllers(compilation, found.unresolved))
      all.push(await named(host, await declaredVersions(host, controller)));
    for (const members of groupBy(all, ({ groupName }) => groupName.toLowerCase()).values()) {
      const group = new NameGroup(host, members[0].groupName, members);
      for (const each of members) {
        await actionEndpoints(host, each, group, routing);
        if (found.relative.at(-1)?.owner === each.controller.type.fullName)
          found.unresolved.push(...computedPrefix(each));
        const { type, unknownBase } = each.controller;
        if (!unknownBase) continue;
        const reason = `${code(type.name)} derives from ${code(unknownBase)}, which is not in this repository's source and may add routes or actions.`;
        const hides = { key: `${type.fullName} ${unknownBase}`, wholeKey: true };
        found.unresolved.push({ path: type.path, line: type.line, reason, hides });
      }
    }
  },
};
