import { compareText, unique } from '../base/collections.js';
import { isDescriptiveItem, isDescriptiveProperty, isVersionProperty } from './descriptive.js';
import type { EvaluatedProject } from './evaluated-project.js';
import { propertiesReadBy } from './expand.js';
import { descendants, type Element, type ProjectFacts } from './project.js';

const CONTAINER = /^(?:project|propertygroup|itemgroup|importgroup)$/;
// The SDK reads these itself, so they matter even when no file of the repository does.
const SDK_SETTING =
  /^(?:target|runtime|lang|assemblyname|rootnamespace|packageid|configuration|platform|azurefunctions|supportedos)/;
const TEST_PACKAGE =
  /^(?:Microsoft\.NET\.Test\.Sdk|(?:xunit|NUnit|MSTest|TUnit|coverlet|Moq|NSubstitute|FakeItEasy|FluentAssertions|Shouldly|AutoFixture|Verify|BenchmarkDotNet)\b.*|NUnit3TestAdapter|Microsoft\.AspNetCore\.Mvc\.Testing)$/i;

/** Tells what, in the MSBuild files of one state of the repository, can reach a shipped project. */
export class BuildInputs {
  private readonly unused: ReadonlySet<string>;

  constructor(
    private readonly shipped: readonly EvaluatedProject[],
    private readonly others: readonly EvaluatedProject[],
    /** Files that no project imports may be read by a build script, and count as well. */
    files: readonly ProjectFacts[],
  ) {
    this.unused = this.unusedProperties(files);
  }

  /** Equal for two versions of a file when both build the same product. */
  identityOf({ root, errorLine, source }: ProjectFacts): string {
    return errorLine ? source : this.identity(root, undefined, false);
  }

  private identity(element: Element, parent: Element | undefined, inTarget: boolean): string {
    const isProperty = parent?.name === 'propertygroup';
    if (!inTarget && parent && (this.isIdle(element, parent) || (isProperty && this.unused.has(element.name))))
      return '';
    const inside = element.children.map((child) =>
      this.identity(child, element, inTarget || element.name === 'target'),
    );
    const attributes = Object.entries(element.attributes).filter(
      ([name]) => !/^(?:label|xmlns|toolsversion)$/.test(name),
    );
    const unconditional = attributes.length === 0;
    if (CONTAINER.test(element.name) && !element.attributes.sdk && (unconditional || inside.every((each) => !each)))
      return inside.join('');
    // An item's metadata may be written as attributes or as elements.
    const isItem = parent?.name === 'itemgroup' && element.children.every((child) => !child.attributes.condition);
    if (isItem) attributes.push(...element.children.map(({ name, text }): [string, string] => [name, text]));
    const content = element.children.length === 0 ? element.text.replace(/\s+/g, ' ') : isItem ? '' : inside.join('');
    return `<${element.name} ${JSON.stringify(attributes.sort(([left], [right]) => compareText(left, right)))}>${content}</>`;
  }

  /** A property or item that only describes the product, or applies only to projects that do not ship. */
  private isIdle(element: Element, parent: Element): boolean {
    if (parent.name !== 'propertygroup' && parent.name !== 'itemgroup') return false;
    const descriptive = parent.name === 'itemgroup' ? isDescriptiveItem(element) : isDescriptiveProperty(element.name);
    if (descriptive) return true;
    const { include, update } = element.attributes;
    const central = element.name === 'packageversion' || (element.name === 'packagereference' && update !== undefined);
    if (central) return !this.mayShip(include ?? update ?? '');
    const applies = ({ evaluation }: EvaluatedProject): boolean => evaluation.applied.has(element);
    return !this.shipped.some(applies) && this.others.some(applies);
  }

  /** Whether the central version of a package can change a shipped project. */
  private mayShip(name: string): boolean {
    const references = ({ packages }: EvaluatedProject): boolean =>
      packages.some((each) => each.name.toLowerCase() === name.toLowerCase() || each.name.includes('$('));
    if (/[$@*;]/.test(name) || this.shipped.some(references)) return true;
    if (TEST_PACKAGE.test(name)) return false;
    return (
      !this.others.some(references) ||
      this.shipped.some(({ isTrue }) => isTrue('CentralPackageTransitivePinningEnabled'))
    );
  }

  /** The team's own properties that only versions read, such as `Major` in `$(Major).0`, or a test package's version. */
  private unusedProperties(files: readonly ProjectFacts[]): Set<string> {
    const readers = files.flatMap(({ root }) =>
      [...descendants(root)].flatMap(([element, parent]) => {
        const leaf = parent.name === 'propertygroup' || parent.name === 'itemgroup';
        const inLeaf = !leaf && element.children.length === 0 && element.text !== '';
        const written = inLeaf ? '' : [leaf ? element.text : '', ...Object.values(element.attributes)].join(' ');
        const reads = unique(propertiesReadBy(written));
        const property = parent.name === 'propertygroup' ? element.name : undefined;
        return reads.length > 0 ? [{ reads, property, idle: this.isIdle(element, parent) }] : [];
      }),
    );
    const unused = new Set<string>();
    const add = (names: readonly string[]): void => {
      for (const name of names) if (!SDK_SETTING.test(name)) unused.add(name);
    };
    for (const { reads, property, idle } of readers)
      if (idle) add(isVersionProperty(property ?? '') ? reads : reads.filter((name) => /version|notes/.test(name)));
    for (const name of unused) for (const { reads, property } of readers) if (property === name) add(reads);
    for (let size = -1; size !== unused.size;) {
      size = unused.size;
      for (const { reads, property, idle } of readers)
        if (!idle && !unused.has(property ?? '')) for (const name of reads) unused.delete(name);
    }
    return unused;
  }
}
