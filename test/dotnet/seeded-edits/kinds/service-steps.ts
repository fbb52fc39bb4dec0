// The steps from which the edits of fixtures/released-service.cs are made.
import type { Sources } from '../../support/roslyn.js';

type Step = (files: Sources) => Sources;

/** Edits by their kind and their name. */
export type NamedEdits = Record<string, Record<string, Step | Step[]>>;

export const SERVICE = 'Shop/Services/Foundations/Tickets/TicketService.cs';
export const VALIDATIONS = SERVICE.replace('.cs', '.Validations.cs');
export const EXCEPTIONS = SERVICE.replace('.cs', '.Exceptions.cs');
export const BASE_CLASS = 'Shop/Services/Foundations/Tickets/Desk.cs';
export const LIMITS = 'Shop/Helpers/Limits.cs';
export const EXTENSIONS = 'Shop/Helpers/Extensions.cs';
export const MAIL_BROKER = 'Shop/Brokers/Mails/MailBroker.cs';

export function change(path: string, from: string | RegExp, to: string): Step {
  return (files) => {
    const text = files[path].replace(from, to);
    if (text === files[path]) throw new Error(`${path} does not contain ${from}.`);
    return { ...files, [path]: text };
  };
}

export const addMember = (path: string, member: string) => change(path, /\}\n$/, `    ${member}\n}\n`);
export const addCatch = (clause: string) => change(EXCEPTIONS, /( {4}\}\n\}\n)$/, `        catch ${clause}\n$1`);
export const addToConstructor = (statement: string) =>
  change(SERVICE, 'this.largestGroup = 8;', `$&\n        ${statement}`);
export const addToBook = (statement: string) => change(SERVICE, 'OnBooking(ref seats);', `$&\n        ${statement}`);

export function addPart(member: string): Step {
  const text = `namespace Shop.Services.Foundations.Tickets;\n\npublic partial class TicketService\n{\n    ${member}\n}\n`;
  return (files) => ({ ...files, [SERVICE.replace('.cs', '.Additions.cs')]: text });
}
