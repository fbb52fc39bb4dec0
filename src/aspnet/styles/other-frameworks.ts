import { code } from '../../base/wording.js';
import { simpleName } from '../../csharp/type-names.js';
import type { AttributeFacts } from '../../csharp/facts.js';
import { COMMON_VERBS } from '../../symbols/http-verbs.js';
import type { Member, Type } from '../../symbols/types.js';
import type { EndpointStyle } from './style.js';

/** By the attribute or base type that declares an endpoint. */
const FRAMEWORKS = new Map([
  ...COMMON_VERBS.map((verb) => [`Wolverine${verb}`, 'Wolverine'] as const),
  ['HttpTrigger', 'Azure Functions'],
  ['NancyModule', 'Nancy'],
  ['IReturn', 'ServiceStack'],
  ['IReturnVoid', 'ServiceStack'],
  ['WebInvoke', 'WCF'],
  ['WebGet', 'WCF'],
]);

function attributesOf({ attributes, parameters }: Member): AttributeFacts[] {
  return [...attributes, ...parameters.flatMap((parameter) => parameter.attributes)];
}

function frameworkOf(type: Type): string | undefined {
  const attributes = [...type.members.values()].flatMap(attributesOf);
  const names = [...type.bases.map(simpleName), ...attributes.map(({ name }) => name)];
  return names.map((name) => FRAMEWORKS.get(name)).find(Boolean);
}

/** Endpoints that are recognised and not read, so that a change to them is never passed in silence. */
export const otherFrameworks: EndpointStyle = {
  words: [...FRAMEWORKS.keys()],

  async read({ compilation, found }) {
    for (const type of await compilation.typesIn(await compilation.mentioning(this.words))) {
      const framework = frameworkOf(type);
      const reason = `${code(type.name)} declares endpoints with ${framework}, whose routes are not read.`;
      if (framework) found.unresolved.push({ path: type.path, line: type.line, reason, hides: { key: type.fullName } });
    }
  },
};
