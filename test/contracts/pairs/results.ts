import { pairs, ID, NAME, returning } from '../edits.js';

export const RESULTS = pairs([
  ['an anonymous member in another case', { result: 'Ok(new { [-Name-]{+name+} = "Ada" })' }],
  [
    "an anonymous member's type",
    { result: 'Ok(new { id = [-7-]{+"7"+} })' },
    'changes the response field `id` from an integer to a string',
  ],
  ['a number to no content', { result: '[-Ok(7)-]{+NoContent()+}' }, 'changes the response from an integer to nothing'],
  ['no content to an object', { result: '[-NoContent()-]{+Ok(new { id = 1 })+}' }],
  [
    'a number wrapped in an object',
    { result: 'Ok([-7-]{+new { id = 7 }+})' },
    'changes the response from an integer to an object',
  ],
  [
    'Ok to Created',
    {
      types: `public class Card { ${ID} ${NAME} } public class Brief { ${ID} }`,
      result: '[-Ok(-]{+Created("/", +}new Card())',
    },
  ],
  [
    'another type behind ActionResult<T>',
    {
      types: `public class Card { ${ID} ${NAME} } public class Brief { ${ID} }`,
      result: 'Ok(new [-Card-]{+Brief+}())',
      returns: 'ActionResult<Card>',
    },
    'drops the response field `name`',
  ],
  [
    'another declared type before the same object',
    {
      types: `public class Card { ${ID} ${NAME} } public class Brief { ${ID} }`,
      result: 'Ok(new Card())',
      returns: 'ActionResult<[-Card-]{+Brief+}>',
    },
  ],
  [
    'a base class declared for the same object',
    returning(`public class Card : Base { ${NAME} } public class Base { ${ID} }`, { returns: '[-Card-]{+Base+}' }),
  ],
  [
    'a corrected [ProducesResponseType]',
    {
      types: `public class Card { ${ID} ${NAME} } public class Brief { ${ID} }`,
      attributes: '[ProducesResponseType<[-Card-]{+Brief+}>(200)]',
      result: 'Ok(Activator.CreateInstance(typeof(Card)))',
    },
    'not checked',
  ],
  [
    'the type of [ProducesResponseType]',
    {
      types: `public class Card { ${ID} [-${NAME}-] }`,
      attributes: '[ProducesResponseType<Card>(200)]',
      result: 'Ok(Activator.CreateInstance(typeof(Card)))',
    },
    'drops the response field `name`',
  ],
  [
    'the type of .Produces<T>()',
    {
      style: 'minimal',
      types: `public class Card { ${ID} [-${NAME}-] }`,
      chain: '.Produces<Card>()',
      result: 'Activator.CreateInstance(typeof(Card))',
    },
    'drops the response field `name`',
  ],
  [
    'the type of an error in .Produces<T>()',
    {
      style: 'minimal',
      types: `public class Card { ${ID} [-${NAME}-] }`,
      chain: '.Produces<Card>(StatusCodes.Status404NotFound)',
      result: 'Activator.CreateInstance(typeof(int))',
    },
  ],
  [
    'a corrected .Produces<T>()',
    {
      style: 'minimal',
      types: `public class Card { ${ID} ${NAME} } public class Brief { ${ID} }`,
      chain: '.Produces<[-Card-]{+Brief+}>()',
      result: 'Activator.CreateInstance(typeof(Card))',
    },
    'not checked',
  ],
  [
    'TypedResults.Ok',
    { style: 'minimal', types: `public class Card { ${ID} [-${NAME}-] }`, result: 'TypedResults.Ok(new Card())' },
    'drops the response field `name`',
  ],
  [
    'TypedResults.Created',
    {
      style: 'minimal',
      types: `public class Card { ${ID} [-${NAME}-] }`,
      result: 'TypedResults.Created("/", new Card())',
    },
    'drops the response field `name`',
  ],
  [
    'the address of TypedResults.Created',
    { style: 'minimal', result: '[-TypedResults.Created("/")-]{+TypedResults.NoContent()+}' },
  ],
  [
    'Results to TypedResults',
    {
      style: 'minimal',
      types: `public class Card { ${ID} ${NAME} } public class Brief { ${ID} }`,
      result: '{+Typed+}Results.Ok(new Card())',
    },
  ],
  [
    'a union of results',
    {
      style: 'minimal',
      types: `public class Card { ${ID} [-${NAME}-] }`,
      returns: 'Results<NotFound<string>, Ok<Card>>',
      result: 'TypedResults.Ok(Activator.CreateInstance<Card>())',
    },
    'drops the response field `name`',
  ],
  [
    'a union that loses its body',
    {
      style: 'minimal',
      types: `public class Card { ${ID} ${NAME} } public class Brief { ${ID} }`,
      returns: 'Results<NotFound, [-Ok<Card>-]{+NoContent+}>',
      result: 'TypedResults.[-Ok(new Card())-]{+NoContent()+}',
    },
    'changes the response from an object to nothing',
  ],
  [
    'the error of a union',
    {
      style: 'minimal',
      types: `public class Card { ${ID} [-${NAME}-] }`,
      returns: 'Results<Ok<int>, BadRequest<Card>>',
      result: 'TypedResults.Ok(7)',
    },
  ],
  [
    'a static factory',
    { types: `public class Card { ${ID} [-${NAME}-] public static Card Make() => new(); }`, result: 'Ok(Card.Make())' },
    'drops the response field `name`',
  ],
  [
    'a member of a generic result',
    {
      types: `public class Card { ${ID} [-${NAME}-] } public class Box<T> where T : new() { public T Value { get; set; } = new(); }`,
      result: 'Ok(new Box<Card>().Value)',
    },
    'drops the response field `name`',
  ],
  [
    'a projected property',
    {
      types: 'public class Card { public [-int-]{+Guid+} Id { get; set; } }',
      result: 'Ok(new List<Card> { new() }.Select(card => new { card.Id }))',
    },
    'changes the response field `id` from an integer to a GUID',
  ],
]);
