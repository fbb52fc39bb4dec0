import {
  addCatch,
  addMember,
  addToBook,
  addToConstructor,
  change,
  EXCEPTIONS,
  LIMITS,
  MAIL_BROKER,
  SERVICE,
  VALIDATIONS,
  type NamedEdits,
} from './service-steps.js';

/** After each of these, every released method returns and throws what it did. */
export const NEAR_MISSES: NamedEdits = {
  'catch that only a new method needs': {
    'in the shared TryCatch': [
      addMember(
        SERVICE,
        'public int Hold() => TryCatch(() => throw new Models.Tickets.Exceptions.LockedTicketException());',
      ),
      addCatch('(LockedTicketException locked) { throw new TicketValidationException(locked); }'),
    ],
    'thrown by its own validation': [
      addMember(
        VALIDATIONS,
        'private static void ValidateHold(int seats) { if (seats > 2) throw new LockedTicketException(); }',
      ),
      addMember(SERVICE, 'public int Hold(int seats) => TryCatch(() => { ValidateHold(seats); return seats; });'),
      addCatch('(LockedTicketException locked) { throw new TicketValidationException(locked); }'),
    ],
    'in its own body': addMember(
      SERVICE,
      'public int Read(string text) { try { return Parse(text); } catch (Exception) { return 0; } }',
    ),
    'in an overload of TryCatch': [
      addMember(
        EXCEPTIONS,
        'private string TryCatch(Func<string> function) { try { return function(); } catch (Exception) { return ""; } }',
      ),
      addMember(SERVICE, 'public string Shout(string text) => TryCatch(() => text.ToUpperInvariant());'),
    ],
  },
  'call of a logging broker': {
    'with a usual name': addToBook('this.loggingBroker.LogInformation("Booked");'),
    'with a name of its own': addToBook('this.loggingBroker.LogSale(name, seats);'),
    'in the constructor': addToConstructor('this.loggingBroker.LogInformation("Started");'),
    'that is removed': change(EXCEPTIONS, 'this.loggingBroker.LogError(invalidTicketException);', ''),
  },
  'new member that takes over no call': {
    'with more parameters': addMember(
      VALIDATIONS,
      'private static bool IsInvalid(string text, int longest) => text.Length > longest;',
    ),
    'with a parameter of another type': addMember(
      VALIDATIONS,
      'private static bool IsInvalid(Guid id) => id == Guid.Empty;',
    ),
    'that fits worse': addMember(SERVICE, 'private static string Pad(double number, int width = 3) => "double";'),
    'in a broker': addMember(MAIL_BROKER, 'public string Quote(string value) => "string";'),
    'that overrides what nothing calls': addMember(SERVICE, 'protected override string Farewell() => "later";'),
  },
  'value that no released method reads': {
    'in the constructor': [addMember(SERVICE, 'private readonly int timeout;'), addToConstructor('this.timeout = 30;')],
    'in another class': change(LIMITS, 'Unused = 1', 'Unused = 2'),
    'in a new constant': addMember(LIMITS, 'public const int Boxes = 4;'),
  },
  'named argument that stays': {
    'when it gains its own name': change(SERVICE, 'Send(name, true)', 'Send(name, notify: true)'),
    'when it loses its name': change(SERVICE, 'notify: true', 'true'),
  },
};
