import { FILTERS } from './filters.js';
import type { HeaderHost } from './host.js';
import { MIDDLEWARE } from './middleware.js';
import { ATTRIFY_HOSTS, VERSIONING_HOSTS } from './packages.js';

const KINDS = { middleware: MIDDLEWARE, filters: FILTERS, 'Asp.Versioning': VERSIONING_HOSTS, Attrify: ATTRIFY_HOSTS };

export const HEADER_HOSTS = Object.entries(KINDS).flatMap(([kind, hosts]) =>
  Object.entries(hosts).map(([name, host]): [string, HeaderHost] => [`${kind}: ${name}`, host]),
);
