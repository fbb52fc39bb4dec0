import { modern, USINGS } from './kiln.js';

export const MVC = `${USINGS}using Microsoft.AspNetCore.Mvc;\n`;
export const CONTROLLER = 'Kiln/Controllers/PotsController.cs';
/** A handler of a minimal endpoint. */
export const GET = '(IPotService pots) => pots.RetrievePot()';

export function controller(
  attributes: string,
  actions = '[HttpGet]\n    public Pot Get() => pots.RetrievePot();',
  base = 'ControllerBase',
) {
  return modern(
    CONTROLLER,
    `${attributes}\npublic class PotsController(IPotService pots) : ${base}\n{\n    ${actions}\n}`,
    MVC,
  );
}
