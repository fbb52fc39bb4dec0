import type { Element } from './project.js';

// What a project file can say that does not change the built program.

const VERSION =
  /^(?:(?:assembly|file|package|informational|product|application(?:display)?)?version|version(?:pre|suf)fix|(?:major|minor|patch)version|prereleaseversion(?:label|iteration))$/;
const PACKAGE_DESCRIPTION =
  /^(?:(?:package)?description|title|summary|product|company|authors|owners|copyright|package(?:releasenotes|tags|projecturl|icon(?:url)?|readmefile|license(?:expression|file|url)|requirelicenseacceptance|outputpath)|repository(?:url|type)|publishrepositoryurl)$/;
const ANALYSIS =
  /^(?:nowarn|warninglevel|(?:msbuild|codeanalysis)?(?:treatwarningsaserrors|warnings(?:not)?aserrors)|analysis(?:level|mode)\w*|enablenetanalyzers|enforcecodestyleinbuild|runanalyzers\w*|codeanalysisruleset|nugetaudit\w*|enablepackagevalidation|packagevalidationbaselineversion)$/;

// Source generators are analysers too, so only packages that are known to generate nothing are listed.
const ANALYZER_PACKAGE =
  /^(?:StyleCop\.Analyzers.*|SonarAnalyzer\..*|Roslynator\.(?:\w+\.)?Analyzers|Meziantou\.Analyzer|AsyncFixer|SecurityCodeScan.*|IDisposableAnalyzers|Microsoft\.VisualStudio\.Threading\.Analyzers|Microsoft\.CodeAnalysis\.(?:Net|FxCop|PublicApi|BannedApi)?Analyzers|Microsoft\.SourceLink\..*|CSharpier\.MsBuild)$/i;
const ANALYZER_FILE =
  /(?:^|[\\/])(?:PublicAPI\.(?:Un)?shipped\.txt|AnalyzerReleases\.(?:Un)?shipped\.md|(?:\w+\.)?BannedSymbols\.txt|stylecop\.json|SonarLint\.xml|CodeMetricsConfig\.txt|CompatibilitySuppressions\.xml|ApiCompatBaseline[\w.]*\.txt)$/i;
const PACKED_DESCRIPTION = /(?:^|[\\/])(?:readme|licen[cs]e|changelog|notice)[^\\/]*$|\.(?:png|jpe?g|ico)$/i;

export function isVersionProperty(name: string): boolean {
  return VERSION.test(name);
}

/** The version, the package's description, or a setting for warnings and analysers. The name is in lower case. */
export function isDescriptiveProperty(name: string): boolean {
  return VERSION.test(name) || PACKAGE_DESCRIPTION.test(name) || ANALYSIS.test(name);
}

export function isAnalyzerPackage(name: string): boolean {
  return ANALYZER_PACKAGE.test(name);
}

export function isAnalyzerFile(path: string): boolean {
  return ANALYZER_FILE.test(path);
}

export function isDescriptionFile(path: string): boolean {
  return PACKED_DESCRIPTION.test(path);
}

/** An analyser or its settings, the package's README, licence or icon, or an empty folder for the editor. */
export function isDescriptiveItem({ name, attributes, children }: Element): boolean {
  const entry = attributes.include ?? attributes.update ?? '';
  const metadata = (key: string): string | undefined =>
    attributes[key] ?? children.find((child) => child.name === key)?.text;
  if (/^(?:global)?package(?:reference|version)$/.test(name)) return isAnalyzerPackage(entry);
  if (name === 'additionalfiles') return isAnalyzerFile(entry);
  const packedAtRoot = /^true$/i.test(metadata('pack') ?? '') && /^[\\/.]*$/.test(metadata('packagepath') ?? 'content');
  return name === 'folder' || (name === 'none' && packedAtRoot && isDescriptionFile(entry));
}

/** A `.nuspec` without its version and description. */
export function nuspecContents(text: string): string {
  const described =
    /<(version|title|authors|owners|description|summary|releaseNotes|copyright|tags|\w+Url|icon|readme)>[^<]*<\/\1>/g;
  return text.replace(described, '').replace(/\s+/g, ' ');
}
