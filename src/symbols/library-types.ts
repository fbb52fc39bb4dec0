import { SIMPLE_STRUCT } from '../csharp/type-names.js';

// What the source cannot show about .NET's own types. A generic type has its number of type parameters after a backtick.

const OTHER_STRUCT =
  /^(?:nu?int|Half|U?Int128|U?IntPtr|BigInteger|CancellationToken|ValueTask|KeyValuePair|JsonElement|HttpStatusCode|DayOfWeek|StringComparison|LogLevel|(?:ReadOnly)?Memory|ArraySegment|ImmutableArray|Index|Range)$/;

/** For a simple name that the repository does not declare. False means that it is not known to be one. */
export function isLibraryValueType(name: string): boolean {
  return SIMPLE_STRUCT.test(name) || OTHER_STRUCT.test(name);
}

const WITHOUT_BASES = `IDisposable IAsyncDisposable ICloneable IComparable IComparable\`1 IEquatable\`1 IFormattable
  IEnumerable IAsyncEnumerable\`1 IComparer\`1 IEqualityComparer\`1 INotifyPropertyChanged ISerializable IServiceProvider
  IObservable\`1 IObserver\`1 Attribute EventArgs`;

const BASES: ReadonlyMap<string, readonly string[]> = new Map([
  ...WITHOUT_BASES.split(/\s+/).map((name): [string, string[]] => [name, []]),
  ...Object.entries({
    ComponentBase: ['IComponent', 'IHandleEvent', 'IHandleAfterRender'],
    Exception: ['ISerializable'],
    SystemException: ['Exception'],
    ApplicationException: ['Exception'],
    ArgumentException: ['SystemException'],
    InvalidOperationException: ['SystemException'],
    'IEnumerable`1': ['IEnumerable'],
    'ICollection`1': ['IEnumerable`1'],
    'IList`1': ['ICollection`1'],
    'IReadOnlyCollection`1': ['IEnumerable`1'],
    'IReadOnlyList`1': ['IReadOnlyCollection`1'],
    'List`1': ['IList`1', 'IReadOnlyList`1', 'IList', 'ICollection'],
    ICollection: ['IEnumerable'],
    IList: ['ICollection'],
  }),
]);

/** All that a package's type derives from or implements. Undefined when that is not known. */
export function libraryAncestors(name: string): string[] | undefined {
  return BASES.get(name)?.flatMap((base) => [base, ...(libraryAncestors(base) ?? [])]);
}
