import { stringValue } from '../../csharp/code.js';
import type { Placed } from '../attributes.js';
import type { Template } from '../model.js';
import { joinRoute, replaceTokens } from '../routes.js';
import type { Evaluator } from '../source/evaluator.js';
import { flatten, textOf } from '../source/values.js';
import { ROUTE_ATTRIBUTE, type Action, type Controller } from './discover.js';

export interface ActionRoute {
  readonly method: string;
  readonly templates: readonly Template[];
  /** Undefined when some part of it is not known. */
  readonly route?: string;
  /** It has no attribute route, so a conventional one decides. */
  readonly conventional: boolean;
  readonly ordered: boolean;
}

interface Selector {
  readonly attribute?: Placed;
  /** Null for a verb without a template; undefined when it cannot be worked out. */
  readonly text: string | null | undefined;
  readonly methods: readonly string[];
}

async function selectorOf(evaluator: Evaluator, attribute: Placed): Promise<Selector> {
  const given = await evaluator.attributeArguments(attribute.attribute, attribute);
  if (attribute.name === 'AcceptVerbs') {
    const route = given.find(({ name }) => name === 'Route');
    const verbs = flatten(given.filter(({ name }) => !name).map(({ value }) => value));
    const methods = verbs.flatMap((verb) => textOf(verb)?.toUpperCase() ?? []);
    return { attribute, methods, text: methods.length < verbs.length ? undefined : route ? textOf(route.value) : null };
  }
  const template = given.find(({ name }) => !name || name === 'template');
  const methods = attribute.name === 'Route' ? [] : [attribute.name.slice(4).toUpperCase()];
  return { attribute, methods, text: template ? textOf(template.value) : null };
}

/** Routes are not merged down a hierarchy: the nearest level that has any gives them all. */
function nearestSelectors(evaluator: Evaluator, levels: readonly (readonly Placed[])[]): Promise<Selector[]> {
  const routes = levels.map((level) => level.filter(({ name }) => ROUTE_ATTRIBUTE.test(name)));
  return Promise.all((routes.find((level) => level.length > 0) ?? []).map((each) => selectorOf(evaluator, each)));
}

/** A verb without a template goes with the method's `[Route]`s; a verb with one is a route of its own. */
function actionSelectors(selectors: readonly Selector[]): Selector[] {
  const bare = selectors.filter(({ text }) => text === null).flatMap(({ methods }) => methods);
  const routed = selectors
    .filter(({ text }) => text !== null)
    .map((each) => (each.methods.length > 0 ? each : { ...each, methods: bare }));
  const attached = selectors.some(({ text, methods }) => text !== null && methods.length === 0);
  return routed.length === 0 || (bare.length > 0 && !attached) ? [...routed, { text: null, methods: bare }] : routed;
}

export async function firstText(
  evaluator: Evaluator,
  attributes: readonly Placed[],
  name: string,
): Promise<string | undefined> {
  const found = attributes.find((each) => each.name === name);
  return found && textOf((await evaluator.attributeArguments(found.attribute, found))[0]?.value);
}

/** The verbs and routes of one action. `names` are the values of `[controller]` and `[action]`. */
export async function routesOf(
  evaluator: Evaluator,
  controller: Controller,
  action: Action,
  names: { readonly controller: string; readonly action: string },
): Promise<ActionRoute[]> {
  const attributes = [...action.levels, ...controller.levels].flat();
  const tokens = new Map([
    ['controller', names.controller],
    ['action', (await firstText(evaluator, attributes, 'ActionName')) ?? names.action],
    ['area', await firstText(evaluator, attributes, 'Area')],
  ]);
  const prefixes = await nearestSelectors(evaluator, controller.levels);
  const none: Selector = { text: controller.unknownBase ? undefined : null, methods: [] };
  return actionSelectors(await nearestSelectors(evaluator, action.levels)).flatMap((own) => {
    const absolute = /^~?\//.test(own.text ?? '');
    const combinations = absolute ? [[own]] : (prefixes.length > 0 ? prefixes : [none]).map((prefix) => [prefix, own]);
    return combinations.flatMap((parts) => {
      const written = parts.filter(({ text }) => text !== null);
      const templates = written.flatMap((part) => templateOf(part, tokens) ?? []);
      const route = templates.length === written.length ? joinRoute(...templates.map((each) => each.route)) : undefined;
      const ordered = parts.some(({ attribute }) =>
        attribute?.attribute.arguments.some(({ name }) => name === 'Order'),
      );
      const methods = own.methods.length > 0 ? own.methods : ['ANY'];
      return methods.map((method) => ({ method, templates, route, ordered, conventional: written.length === 0 }));
    });
  });
}

function templateOf(
  { attribute, text }: Selector,
  tokens: ReadonlyMap<string, string | undefined>,
): Template | undefined {
  const route = typeof text === 'string' ? replaceTokens(text, tokens) : undefined;
  if (!attribute || typeof text !== 'string' || route === undefined) return undefined;
  const literal = attribute.attribute.arguments.find(({ name, code }) => !name && stringValue(code) === text)?.span;
  return { path: attribute.path, line: attribute.line, text, route: joinRoute(route), literal };
}
