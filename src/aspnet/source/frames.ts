import type { Origin } from '../../symbols/type-references.js';
import type { Frame, Site } from './values.js';

export function frameAt({ path, type }: Origin, caller?: Frame): Frame {
  const [conditions, depth] = [caller?.conditions ?? 0, (caller?.depth ?? 0) + 1];
  return {
    path,
    type,
    variables: new Map(),
    returnType: '',
    returned: [],
    flow: { possibleJumps: new Set() },
    branches: caller?.branches ?? [],
    conditions,
    depth,
    work: caller?.work ?? { steps: 0 },
  };
}

export function blockIn(frame: Frame, conditions = 0): Frame {
  const branches = conditions > 0 ? [...frame.branches, Symbol()] : frame.branches;
  return { ...frame, parent: frame, variables: new Map(), branches, conditions: frame.conditions + conditions };
}

export function siteOf({ span }: Pick<Site, 'span'>, frame: Frame): Site {
  const { path, conditions, branches, calledAt } = frame;
  return { path, line: span.line, span, origin: frame, conditional: conditions > 0, branches, calledAt };
}

/** A place in the code, then each call on the way back to the entry point. */
export function callStack(site: Site): Site[] {
  return [site, ...(site.calledAt ? callStack(site.calledAt) : [])];
}

export function frameWith(name: string, frame: Frame | undefined): Frame | undefined {
  return !frame || frame.variables.has(name) ? frame : frameWith(name, frame.parent);
}
