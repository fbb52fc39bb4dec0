import type { Report } from './report.js';

/** The report of a pull request that could not be reviewed, and passes by the label `versioning: override`. */
export function undecidedReport(cause: string): Report {
  return {
    command: 'check',
    conclusion: 'success',
    overridden: true,
    packages: [],
    findings: [],
    suppressed: [],
    notChecked: [],
    questions: [],
    notes: [],
    warnings: [`Nothing was checked, and there is no next version, because the review could not finish. ${cause}`],
  };
}
