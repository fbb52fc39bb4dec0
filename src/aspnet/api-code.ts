import { MAP_METHODS } from '../symbols/http-verbs.js';
import { declaresEndpoints } from './hosts.js';
import { HOST_WORDS } from './styles/index.js';
import { mentionTest } from '../symbols/mentions.js';

const words = (text: string): string[] => text.split(/\s+/);

/** Code that holds one of these may set up routing, versions, serialisation or deprecation headers. */
const hasSetupWord = mentionTest([
  ...HOST_WORDS.filter((word) => word !== 'Startup'),
  ...words(`WebApplicationBuilder IApplicationBuilder IMvcBuilder IMvcCoreBuilder IWebHostBuilder MvcOptions
    IEndpointRouteBuilder RouteGroupBuilder RouteHandlerBuilder IEndpointConventionBuilder ApiBehaviorOptions
    AddControllers AddMvc DeprecatedApi DeprecatedApiAttribute IHeaderDictionary
    RouteAttribute IRouteTemplateProvider JsonOptions MvcNewtonsoftJsonOptions AddJsonOptions AddNewtonsoftJson
    ConfigureHttpJsonOptions`),
]);
// Other code has these words too, so they count only in these forms.
const SETUP_FORMS =
  /"(?:Sunset|Deprecation)["':]|\.Sunset\(|\bclass\s+Startup\b|\bApiVersion(?:\w+|\s*[(\]]|\s+\w+\s*[=(])|\b(?:Add|Has\w*|MapTo|Is|New|With|Advertises\w*|Report|I)ApiVersion/;

export const ABOUT_DEPRECATION = /sunset|deprecat/i;
export const HEADER_WORDS = /eaders\b|IHeaderDictionary/;

function setsUpApi(text: string): boolean {
  return hasSetupWord(text) || SETUP_FORMS.test(text) || (HEADER_WORDS.test(text) && ABOUT_DEPRECATION.test(text));
}

export const extendsStartup = mentionTest(words('IServiceCollection IHostBuilder IHostApplicationBuilder'));

const declaresInCode = mentionTest(['FastEndpoints', 'Configure', ...MAP_METHODS]);
const marksControllers = mentionTest(['ApiController']);

/** Whether a file may declare endpoints, or set up how they are served. */
export function isApiCode(text: string): boolean {
  return setsUpApi(text) || marksControllers(text) || declaresEndpoints(text);
}

/** API code whose endpoints are declared by attributes alone. */
export function isPlainController(text: string): boolean {
  return /Controller\b/.test(text) && !setsUpApi(text) && !declaresInCode(text);
}
