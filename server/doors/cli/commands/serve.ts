import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError } from 'commander';
import { messageOf, RowsmithError } from '../../../../db/base/errors/errors';
import type { Connection } from '../../../project/connection';
import { defineCommand } from '../command';
import { warn } from '../output';

function parsePortOption(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

/** How long a browser that is open already may take to ask for the page. */
const PROMPT_MS = 80;

/** Connects and reads the schema while the browser is still starting. That blocks requests, so a page is sent first. */
async function warmUp(connection: Connection, visited: Promise<void>, signal: AbortSignal): Promise<void> {
  await Promise.race([visited, sleep(PROMPT_MS)]);
  signal.throwIfAborted();
  const { loadApi } = await import('../../http/routes');
  await Promise.all([connection.catalog(), loadApi()]);
}

async function openBrowser(url: string): Promise<void> {
  const { default: open } = await import('open');
  (await open(url)).on('error', () => {});
}

export const serveCommand = defineCommand<{ port?: number; open: boolean; demo?: boolean }>({
  name: 'serve',
  description: 'open the dashboard (the default command)',
  configure: (command) =>
    command
      .option('--port <number>', 'the port to listen on; 0 picks a free one', parsePortOption)
      .option('--no-open', 'do not open a browser')
      .option('--demo', 'open a generated sample shop'),
  toleratesBrokenConfig: true,

  async locate({ demo, project, env, url }) {
    if (!demo) return {};
    if ((project ?? env ?? url) !== undefined) {
      throw new RowsmithError('USAGE', '--demo opens its own project, so it cannot go with --project, --env or --url.');
    }
    const { ensureDemo } = await import('../../../../demo/generate');
    return { directory: await ensureDemo(), demo };
  },

  async run({ project, connection, options, print, signal }) {
    const { startServer } = await import('../../http/server');
    const uiDirectory = fileURLToPath(new URL('ui', import.meta.url));
    const token = process.env.ROWSMITH_TOKEN;
    const { url, visited, close } = await startServer({ project, uiDirectory, port: options.port, token });
    try {
      await print({ url }, () => `${url}\n`);
      if (process.stderr.isTTY) process.stderr.write('Rowsmith is running at this link. Press Ctrl+C to stop it.\n');
      if (options.open) openBrowser(url).catch(() => warn('No browser could be started. Open the link yourself.'));
      warmUp(connection, visited, signal).catch((error: unknown) => {
        if (!signal.aborted) warn(messageOf(error));
      });
      if (!signal.aborted) await once(signal, 'abort');
    } finally {
      await close();
    }
  },
});
