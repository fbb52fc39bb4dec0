import { stringValue } from '../../csharp/code.js';
import { isRouteAttribute } from '../../symbols/http-verbs.js';
import { argumentsOf, type Placed } from '../attributes.js';
import type { Template } from '../model.js';
import { joinRoute, replaceTokens, UNKNOWN_PREFIX } from '../routes.js';
import type { Evaluator } from '../source/evaluator.js';
import { flatten, textOf, type Given } from '../source/values.js';
import { conventionalTemplate, type ConventionalRoute } from './conventional.js';
import type { Action, Controller } from './discover.js';

export interface ActionRoute {
  readonly method: string;
  readonly templates: readonly Template[];
  /** Undefined when some part of it is not known. */
  readonly route?: string;
  /** Its own part after `UNKNOWN_PREFIX`, when only its controller's is not known. */
  readonly relative?: string;
  /** It has no attribute route, so a conventional one decides. */
  readonly conventional: boolean;
  readonly ordered: boolean;
}

/** What the start-up code adds to the attributes. */
export interface Routing {
  readonly conventions: readonly ConventionalRoute[];
  /** What becomes of `[controller]` and its kind. */
  readonly transform?: (token: string) => string;
}

interface Selector {
  readonly attribute?: Placed;
  /** Null for a verb without a template; undefined when it cannot be worked out. */
  readonly text: string | null | undefined;
  readonly methods: readonly string[];
  /** It has a name or an order, which makes it a route even without a template. */
  readonly named?: boolean;
}

async function selectorOf(evaluator: Evaluator, attribute: Placed): Promise<Selector> {
  const given = await argumentsOf(evaluator, attribute);
  const named = given.some(({ name }) => name === 'Name' || name === 'Order');
  const templateIn = (argument: Given | undefined): Selector['text'] =>
    !argument || argument.value === null ? null : textOf(argument.value);
  if (attribute.name === 'AcceptVerbs') {
    const route = given.find(({ name }) => name === 'Route');
    const verbs = flatten(given.filter(({ name }) => !name).map(({ value }) => value));
    const methods = verbs.flatMap((verb) => textOf(verb)?.toUpperCase() ?? []);
    return { attribute, methods, named, text: methods.length < verbs.length ? undefined : templateIn(route) };
  }
  const template = given.find(({ name }) => !name || name === 'template');
  const methods = attribute.name === 'Route' ? [] : [attribute.name.slice(4).toUpperCase()];
  return { attribute, methods, named, text: templateIn(template) };
}

/** Routes are not merged down a hierarchy: the nearest level that has any gives them all. */
function nearestSelectors(evaluator: Evaluator, levels: readonly (readonly Placed[])[]): Promise<Selector[]> {
  const routes = levels.map((level) => level.filter(({ name }) => isRouteAttribute(name)));
  return Promise.all((routes.find((level) => level.length > 0) ?? []).map((each) => selectorOf(evaluator, each)));
}

/** A verb without a template goes with the method's `[Route]`s; a verb with one, or with a name, is a route of its own. */
function actionSelectors(selectors: readonly Selector[]): Selector[] {
  const isRoute = ({ text, named = false }: Selector): boolean => text !== null || named;
  const bare = selectors.filter((each) => !isRoute(each)).flatMap(({ methods }) => methods);
  const routed = selectors.filter(isRoute).map((each) => (each.methods.length > 0 ? each : { ...each, methods: bare }));
  const attached = selectors.some(({ text, methods }) => text !== null && methods.length === 0);
  return routed.length === 0 || (bare.length > 0 && !attached) ? [...routed, { text: null, methods: bare }] : routed;
}

export async function firstText(
  evaluator: Evaluator,
  attributes: readonly Placed[],
  name: string,
): Promise<string | undefined> {
  const found = attributes.find((each) => each.name === name);
  return found && textOf((await argumentsOf(evaluator, found))[0]?.value);
}

/** The verbs and routes of one action. `names` are the values of `[controller]` and `[action]`. */
export async function routesOf(
  evaluator: Evaluator,
  controller: Controller,
  action: Action,
  names: { readonly controller: string; readonly action: string },
  { conventions, transform }: Routing,
): Promise<ActionRoute[]> {
  const attributes = [...action.levels, ...controller.levels].flat();
  const values = new Map([
    ['controller', names.controller],
    ['action', (await firstText(evaluator, attributes, 'ActionName')) ?? names.action],
    ['area', await firstText(evaluator, attributes, 'Area')],
  ]);
  const tokens = new Map([...values].map(([name, value]) => [name, value && (transform?.(value) ?? value)]));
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
      if (written.length === 0) {
        const found = conventions.flatMap((each) => conventionalTemplate(each, values, action.member.parameters) ?? []);
        const reached = [...new Map(found.map((each) => [each.route, each])).values()];
        return methods.flatMap((method): ActionRoute[] =>
          reached.length === 0
            ? [{ method, templates, ordered, conventional: true }]
            : reached.map((each) => ({
                method,
                templates: [each],
                route: each.route,
                ordered: true,
                conventional: true,
              })),
        );
      }
      const tail = own.text === null ? (own.methods.length > 0 ? '' : undefined) : templateOf(own, tokens)?.route;
      const relative = route === undefined && tail !== undefined ? joinRoute(UNKNOWN_PREFIX, tail) : undefined;
      return methods.map((method) => ({ method, templates, route, relative, ordered, conventional: false }));
    });
  });
}

function templateOf(
  { attribute, text }: Selector,
  tokens: ReadonlyMap<string, string | undefined>,
): Template | undefined {
  const route = typeof text === 'string' ? replaceTokens(text, tokens) : undefined;
  if (!attribute || typeof text !== 'string' || route === undefined) return undefined;
  const written = attribute.given ? [] : attribute.attribute.arguments;
  const literal = written.find(({ name, code }) => !name && stringValue(code) === text)?.span;
  return { path: attribute.path, line: attribute.line, text, route: joinRoute(route), literal };
}
