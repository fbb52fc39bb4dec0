import { CONFIG, PROJECT, service, withVersion } from '../support/csharp.js';
import { ruleTests } from '../support/rules.js';

const { fires, silent, suggests } = ruleTests('version-format');

const released = { [PROJECT]: withVersion('1.2.3') };
const change = (version: string) => ({ ...service('School/Services/CardService.cs'), [PROJECT]: withVersion(version) });

fires('three parts', { released, change: change('1.3.0') }, '`1.3.0.0`', { severity: 'warning' });
fires('a leading v', { released, change: change('v1.3.0.0') }, '`1.3.0.0`');
fires('a pre-release of three parts', { released, change: change('1.3.0-beta') }, '`1.3.0.0-beta`');
silent('a pre-release of four parts', { released, change: change('1.3.0.0-beta') });
silent('three parts under the preset aspnet', {
  released: { ...released, [CONFIG]: 'preset: aspnet' },
  change: change('1.3.0'),
});
silent('four parts', { released, change: change('1.3.0.0') });
silent('a short version that was there before', { released, change: change('1.2.3') });
suggests('the padded version', { released, change: change('1.3') }, '    <Version>1.3.0.0</Version>');
