import { cached } from '../base/collections.js';
import { folderOf, joinPath } from '../base/paths.js';
import { and, holds, not, type Truth } from './conditions.js';
import { expand, known, type Expanded, type ExpansionContext } from './expand.js';
import { itemsOf, type Item } from './items.js';
import { foldersUpFrom, resolvePath, withoutExtension } from './paths.js';
import { isProjectFile, type Element, type ProjectFacts } from './project.js';
import { propertyReader } from './reserved-properties.js';
import { hasWildcard } from './wildcards.js';

/** The files that an evaluation can see. */
export interface ProjectFiles {
  /** The path as the repository spells it, or undefined when there is no such file. */
  find(path: string): string | undefined;
  /** The MSBuild files that a pattern with wildcards names. */
  matching(pattern: string): readonly string[];
  project(path: string): ProjectFacts | undefined;
  text(path: string): string | undefined;
}

export interface Place {
  readonly path: string;
  readonly element: Element;
}

export interface Property extends Expanded {
  /** Where it was last set. Undefined for a default. */
  readonly place?: Place;
}

/** A file with its imports and conditions applied, as in a Release build with nothing else passed in. */
export interface Evaluation {
  readonly path: string;
  readonly sdks: readonly string[];
  /** By lower-case name. */
  readonly properties: ReadonlyMap<string, Property>;
  /** Every `Include`, `Update` and `Remove`, in order. */
  readonly items: readonly Item[];
  /** The files that took part, in order. */
  readonly files: ReadonlyMap<string, ProjectFacts>;
  /** The properties and items whose conditions may hold. */
  readonly applied: ReadonlySet<Element>;
  /** The imports that could not be followed. */
  readonly missingImports: readonly Place[];
}

const TOOLSET =
  /^\$\((?:MSBuild(?:Tools|Bin|Extensions|SDKs)Path|VSToolsPath|NuGetPackageRoot|Pkg)|(?:^|[\\/])packages[\\/]/i;
const MAX_IMPORT_DEPTH = 100;

export function evaluate(path: string, files: ProjectFiles): Evaluation {
  return new Evaluator(path, files).run();
}

/** Properties and imports come first, in the order of the files; items then see the final properties. */
class Evaluator {
  private readonly properties = new Map<string, Property>();
  private readonly read = new Map<string, ProjectFacts>();
  private readonly applied = new Set<Element>();
  private readonly missingImports: Place[] = [];
  private readonly itemGroups: (Place & { readonly truth: Truth })[] = [];
  private readonly contexts = new Map<string, ExpansionContext>();
  private readonly sdks: string[] = [];
  private readonly folder: string;
  private depth = 0;

  constructor(
    private readonly path: string,
    private readonly files: ProjectFiles,
  ) {
    this.folder = folderOf(path);
  }

  run(): Evaluation {
    const { path, properties, applied, sdks, missingImports } = this;
    const root = this.files.project(path)?.root;
    for (const element of root ? [root, ...root.children] : []) this.addSdks(element);
    if (isProjectFile(path)) {
      this.importNearest('Directory.Build.props', 'importdirectorybuildprops');
      this.importNearest('Directory.Packages.props', 'importdirectorypackagesprops');
      this.setDefaults();
    }
    this.import(path, true);
    if (isProjectFile(path)) this.importNearest('Directory.Build.targets', 'importdirectorybuildtargets');
    const items = this.itemGroups.flatMap((group) => this.itemsIn(group, group.truth));
    return { path, sdks, properties, items, files: this.read, applied, missingImports };
  }

  private addSdks({ name, attributes }: Element): void {
    const written = (name === 'sdk' ? attributes.name : attributes.sdk) ?? '';
    for (const sdk of written.split(';').map((each) => each.replace(/\/.*/, '').trim()))
      if (sdk && !this.sdks.includes(sdk)) this.sdks.push(sdk);
  }

  private setDefaults(): void {
    const name = withoutExtension(this.path);
    const runs = this.sdks.some((sdk) => /\.(?:Web|Worker|BlazorWebAssembly)$/i.test(sdk));
    const defaults = {
      assemblyname: name,
      rootnamespace: name.replaceAll(' ', '_'),
      outputtype: runs ? 'Exe' : 'Library',
    };
    for (const [key, value] of Object.entries(defaults))
      if (!this.properties.has(key)) this.properties.set(key, known(value));
  }

  private importNearest(name: string, switchName: string): void {
    if (/^false$/i.test(this.properties.get(switchName)?.value ?? '')) return;
    this.import(this.findAbove(name), true);
  }

  private findAbove(name: string): string | undefined {
    for (const folder of foldersUpFrom(this.folder)) {
      const found = this.files.find(
        /^\w[\w.]*$/.test(name) ? joinPath(folder, name) : (resolvePath(folder, name) ?? ''),
      );
      if (found) return found;
    }
    return undefined;
  }

  private import(path: string | undefined, truth: Truth): void {
    const facts = path && !this.read.has(path) && this.depth < MAX_IMPORT_DEPTH ? this.files.project(path) : undefined;
    if (!path || !facts) return;
    this.read.set(path, facts);
    this.depth++;
    this.visit({ path, element: facts.root }, truth, this.contextIn(path));
    this.depth--;
  }

  private visit({ path, element: parent }: Place, outer: Truth, context: ExpansionContext): void {
    let noneChosen: Truth = true;
    for (const element of parent.children) {
      const place = { path, element };
      if (element.name === 'itemgroup') this.itemGroups.push({ ...place, truth: outer });
      if (element.name === 'itemgroup' || (element.name === 'target' && parent.name !== 'propertygroup')) continue;
      const imports = element.name === 'import' || element.name === 'importgroup';
      const own = holds(element, imports ? { ...context, folder: folderOf(path) } : context);
      const truth = and(and(outer, noneChosen), own);
      if (parent.name === 'choose') noneChosen = and(noneChosen, not(own));
      if (truth === false) continue;
      if (parent.name === 'propertygroup') this.setProperty(place, truth, context);
      else if (element.name === 'import') this.follow(place, truth, context);
      else if (/^(?:propertygroup|importgroup|choose|when|otherwise)$/.test(element.name))
        this.visit(place, truth, context);
    }
  }

  private setProperty(place: Place, truth: Truth, context: ExpansionContext): void {
    const { name, text: written } = place.element;
    const { value, text } = expand(written, context);
    const unchanged = value === this.properties.get(name)?.value;
    this.applied.add(place.element);
    if (truth || !unchanged) this.properties.set(name, { value: truth ? value : undefined, text, place });
  }

  private follow(place: Place, truth: Truth, context: ExpansionContext): void {
    const { project = '', sdk, condition } = place.element.attributes;
    if (sdk) {
      if (/Arcade/i.test(sdk) && /props$/i.test(project)) this.import(this.findAbove('eng/Versions.props'), truth);
      return;
    }
    if (TOOLSET.test(project)) return;
    const { text } = expand(project, context);
    // `$(SolutionDir)` and its like name a folder above the project.
    const below = /^\$\(\w+\)[\\/]?([^$]+)$/.exec(text)?.[1];
    const wanted = resolvePath(folderOf(place.path), text) ?? '';
    if (hasWildcard(wanted)) {
      for (const each of this.files.matching(wanted)) this.import(each, truth);
      return;
    }
    const found = below ? this.findAbove(below) : this.files.find(wanted);
    if (!found && text && (truth || !condition)) this.missingImports.push(place);
    this.import(found, truth);
  }

  private itemsIn({ path, element: group }: Place, outer: Truth): Item[] {
    const context = this.contextIn(path);
    const inGroup = and(outer, holds(group, context));
    return group.children.flatMap((element) => {
      const truth = inGroup === false ? false : and(inGroup, holds(element, context));
      // What a shared file rules out is for other projects; what the project itself rules out, for another build of it.
      if (truth === false && path !== this.path) return [];
      this.applied.add(element);
      return itemsOf(element, truth === true, context);
    });
  }

  private contextIn(file: string): ExpansionContext {
    const { files, folder, path, properties } = this;
    return cached(this.contexts, file, () => ({
      folder,
      thisFolder: folderOf(file),
      property: propertyReader(path, file, properties),
      find: (each) => files.find(each),
      text: (each) => files.text(each),
    }));
  }
}
