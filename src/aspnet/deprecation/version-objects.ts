import { compareVersions, printVersion, sortVersions, type ApiVersion } from '../api-version.js';
import { readVersion } from '../claims.js';
import type { Endpoint, Versions } from '../model.js';
import { listOf } from '../source/lists.js';
import { Handle, integer, UNHANDLED, type Call, type Outcome, type Value } from '../source/values.js';
import { KnownObject } from './objects.js';

// What Asp.Versioning tells the code that handles a request.

export class VersionObject extends Handle {
  readonly types = /^ApiVersion$/;

  constructor(
    private readonly version: ApiVersion,
    override readonly text = printVersion(version),
  ) {
    super();
  }

  override get(name: string): Value {
    const { major, minor = 0, status = null } = this.version;
    if (name === 'Status') return status;
    if (major === undefined) return undefined;
    if (name === 'MinorVersion') return this.text.includes('.') ? integer(minor) : null;
    return name === 'MajorVersion' ? integer(major) : undefined;
  }

  override compare(other: Value): number | undefined {
    if (typeof other === 'string') return undefined;
    const version = other instanceof VersionObject ? other.version : readVersion([{ value: other }]).version;
    return version && compareVersions(this.version, version);
  }

  call({ name, values }: Call): Outcome {
    if (name === 'ToString') return values.length === 0 ? this.text : undefined;
    const order = name === 'Equals' ? this.compare(values[0]) : undefined;
    return order === undefined ? UNHANDLED : order === 0;
  }

  escape(): Value {
    return undefined;
  }
}

export function versionList(versions: readonly ApiVersion[]): Value {
  return listOf(versions.map((version) => new VersionObject(version)));
}

/** `ApiVersionMetadata`, and the `ApiVersionModel` that it maps to. */
export function versionMetadata({ state, group }: Versions): Value {
  if (state === 'unknown' || state === 'unversioned') return undefined;
  const { supported = [], deprecated = [] } = group ?? {};
  const model: KnownObject = new KnownObject(/^ApiVersion(?:Metadata|Model)$/, {
    properties: {
      IsApiVersionNeutral: () => state === 'neutral',
      SupportedApiVersions: () => versionList(supported),
      DeprecatedApiVersions: () => versionList(deprecated),
    },
    methods: { Map: () => model },
  });
  return model;
}

/** `IApiVersionDescriptionProvider`. A version is deprecated there only when no endpoint supports it. */
export function descriptionProvider(endpoints: readonly Endpoint[]): Value {
  if (endpoints.some(({ versions }) => versions.state === 'unknown')) return undefined;
  const served = endpoints.flatMap(({ versions }) => versions.served);
  const describe = (version: ApiVersion): Value =>
    new KnownObject(/^ApiVersionDescription$/, {
      properties: {
        ApiVersion: () => new VersionObject(version),
        IsDeprecated: () => served.every((each) => !!each.deprecatedBy || compareVersions(each.version, version) !== 0),
      },
    });
  return new KnownObject(/^IApiVersionDescriptionProvider$/, {
    properties: {
      ApiVersionDescriptions: () => listOf(sortVersions(served.map((each) => each.version)).map(describe)),
    },
  });
}
