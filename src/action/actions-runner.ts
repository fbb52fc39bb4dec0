import { existsSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
// Importing by name lets the bundle leave out the rest of the toolkit.
import { error, getInput, info, notice, setOutput, summary, warning } from '@actions/core';
import { messageOf, UserError } from '../base/errors.js';
import { postponeOptimizer } from '../base/optimizer.js';
import type { Runner } from './runner.js';

export function actionsRunner(): Runner {
  return {
    env: process.env,
    connect,
    input: (name) => getInput(name),
    setOutput,
    info,
    annotate: (severity, message, place) => ({ error, warning, notice })[severity](message, place),
    writeSummary: async (markdown) => {
      await summary.emptyBuffer().addRaw(markdown, true).write();
    },
    sleep: (milliseconds) => setTimeout(milliseconds),
    today: new Date().toISOString().slice(0, 10),
  };
}

async function connect(): ReturnType<Runner['connect']> {
  try {
    const path = process.env.GITHUB_EVENT_PATH;
    const payload: unknown = path && existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
    const send = await proxiedFetch();
    // Node loads its own client here. After V8's flags have changed, it could not use the compiled copy that it ships.
    new Response();
    postponeOptimizer();
    return { payload, fetch: send ?? fetch };
  } catch (cause) {
    throw new UserError(
      `The event or the proxy settings cannot be read: ${messageOf(cause)}.`,
      'Check GITHUB_EVENT_PATH and https_proxy on the runner.',
    );
  }
}

/** The toolkit's client honours the runner's proxy, but takes long to load. Undefined when no proxy is set. */
async function proxiedFetch(): Promise<typeof fetch | undefined> {
  const isSet = Object.entries(process.env).some(([name, value]) => value && /^https?_proxy$/i.test(name));
  return isSet ? ((await import('@actions/github/lib/utils')).defaults.request?.fetch as typeof fetch) : undefined;
}
