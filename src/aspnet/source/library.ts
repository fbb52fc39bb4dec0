import { simpleName } from '../../csharp/type-names.js';
import { dateMethod, dateOf, dateProperty, staticDateMethod } from './date-values.js';
import { forgetItems, itemsOf, listProperty, searchList } from './lists.js';
import { equal, isNull } from './operators.js';
import { staticStringMethod, stringMethod } from './strings.js';
import { FROM_NOW, integer, integerOf, is, UNHANDLED, type Call, type Outcome, type Value } from './values.js';

// What is known of .NET's own strings, numbers, dates and collections.

const COMPLETED = /^(?:Value)?Task\.FromResult$/;

export function libraryProperty(target: Value, name: string): Outcome {
  if (is(target, 'list')) return listProperty(target, name);
  const isPlain = typeof target === 'string' || target === null || is(target, 'number') || !!dateOf(target);
  // A `Nullable<T>` and a `PathString` are kept as what they hold.
  if ((isPlain || target === FROM_NOW) && name === 'HasValue') return target !== '' && !isNull(target);
  if (isPlain && name === 'Value') return target;
  if (target === null) return null;
  if (typeof target === 'string') return name === 'Length' ? integer(target.length) : undefined;
  if (is(target, 'symbol') && /^(?:System\.)?string$/i.test(target.name) && name === 'Empty') return '';
  return dateProperty(target, name);
}

export function libraryMethod(target: Value, call: Call): Outcome {
  const { name, values } = call;
  const [first] = values;
  if (name === 'GetUtcNow' || name === 'GetLocalNow') return FROM_NOW;
  if (typeof target === 'string') return stringMethod(target, call);
  if (is(target, 'number') && name === 'Equals') return equal(target, first);
  if (is(target, 'number') && name === 'ToString')
    return typeof first === 'string' ? undefined : integerOf(target)?.toString();
  if (is(target, 'list')) {
    if (/^(?:(?:Try)?Add|Insert|Remove|Clear)/.test(name)) forgetItems(target);
    return itemsOf(target) ? searchList(target, call) : UNHANDLED;
  }
  const date = dateMethod(target, call);
  if (date !== UNHANDLED || !is(target, 'symbol')) return date;
  const type = simpleName(target.name);
  if (/^string$/i.test(type)) return staticStringMethod(name, values);
  if (COMPLETED.test(`${type}.${name}`)) return first;
  if (type === 'int' && /^(?:Try)?Parse$/.test(name) && typeof first === 'string' && /^\d{1,9}$/.test(first)) {
    call.arguments.at(-1)?.assign?.(integer(Number(first)));
    return name === 'Parse' ? integer(Number(first)) : true;
  }
  return staticDateMethod(type, call);
}
