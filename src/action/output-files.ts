import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { renderJson } from '../report/json.js';
import type { Report } from '../report/report.js';
import type { Outputs } from './outputs.js';

/** Writes the files that later steps may read, and names each in its output. */
export class OutputFiles {
  constructor(
    private readonly folder: string,
    private readonly outputs: Outputs,
  ) {}

  async save(output: keyof Outputs & `${string}-path`, name: string, content: string | Buffer): Promise<void> {
    await writeFile(join(this.folder, name), content);
    this.outputs[output] = join(this.folder, name);
  }

  async saveReport(report: Report): Promise<void> {
    // It needs every rule, and those are better loaded while git fetches than before anything starts.
    const { renderSarif } = await import('../report/sarif.js');
    await this.save('report-path', 'report.json', renderJson(report));
    await this.save('sarif-path', 'report.sarif', renderSarif(report));
  }
}
