import { controller, GET, REPORT, versioned } from '../aspnet/fixtures.js';
import { ruleTests } from '../support/rules.js';

const { fires, silent } = ruleTests('controller-name-split');
const first = (attributes = '') => controller('Rooms', 'api/rooms', [GET], `[ApiVersion(1.0)]${attributes}`);
const second = (name: string, attributes = '', route = 'api/rooms') =>
  controller(name, route, [GET], `[ApiVersion(2.0)]${attributes}`);
const released = { ...versioned(REPORT), ...first() };

fires(
  'a V in the name',
  { released, change: second('RoomsV2') },
  '`[ControllerName("Rooms")]` on `RoomsV2Controller`',
  {
    severity: 'warning',
    path: 'School/Controllers/RoomsV2Controller.cs',
  },
);
silent('the remedy', { released, change: second('RoomsV2', '[ControllerName("Rooms")]') });
silent('the other choice', { released, change: { ...first('[AdvertiseApiVersions(2.0)]'), ...second('RoomsV2') } });
silent('a name that only ends in a number', { released, change: second('Rooms2') });
silent('another route', { released, change: second('Halls', '', 'api/halls') });
silent('versions that are not reported', { released: { ...versioned(''), ...first() }, change: second('RoomsV2') });
