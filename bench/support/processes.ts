import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const TOKEN = 'benchmark';
const CLI = join(ROOT, 'dist/cli.js');
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const START_LIMIT_MS = 120_000;
/** Where this is set, Node parses every certificate in the file before it runs a line of any program. */
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'rowsmith-bench-'));
  return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

/** Tries until a server that is starting answers. */
export async function whenReady<T>(server: ChildProcess, reach: () => Promise<T>): Promise<T> {
  for (const started = Date.now(); ;) {
    try {
      return await reach();
    } catch (error) {
      if (server.exitCode !== null || Date.now() - started > START_LIMIT_MS) throw error;
      await sleep(2);
    }
  }
}

export async function stop(child: ChildProcess): Promise<void> {
  if (child.kill()) await once(child, 'exit');
}

/** The whole of one command, from the start of Node. Only the start of what it prints is kept. */
export async function runCommand(url: string, project: string, ...args: string[]) {
  const started = performance.now();
  const child = spawn(process.execPath, ['--import', REPORT_PEAK, CLI, ...args, '--url', url, '--project', project], {
    env: ENV,
  });
  let [output, errors] = ['', ''];
  child.stdout.on('data', (piece: Buffer) => (output ||= piece.toString()));
  child.stderr.on('data', (piece: Buffer) => (errors += piece.toString()));
  const [status] = (await once(child, 'close')) as [number];
  if (status !== 0) throw new Error(`"${args.join(' ')}" failed: ${output}${errors}`);
  const megabytes = (Number(errors.trim().split('\n').at(-1)) * 1024) / 1e6;
  return { output, megabytes, milliseconds: performance.now() - started };
}

/** Runs a command that writes, and fails unless it wrote as many rows as it should. */
export async function applyCommand(url: string, project: string, args: string[], inserted: number, updated: number) {
  const result = await runCommand(url, project, ...args, '--apply', '--json');
  if (result.output.includes(`"counts":{"inserted":${inserted},"updated":${updated},`)) return result;
  throw new Error(`"${args.join(' ')}" wrote other rows than expected: ${result.output}`);
}

export interface Dashboard {
  origin: string;
  /** With the token. */
  address: string;
  post(path: string, body: string): Promise<string>;
  /** In megabytes: `VmRSS` is what it holds now, `VmHWM` the most that it has held. */
  memory(field: 'VmRSS' | 'VmHWM'): number;
}

/** Starts the dashboard's server in an empty project, for the length of `work`. */
export function withDashboard<T>(url: string, work: (dashboard: Dashboard) => Promise<T>): Promise<T> {
  return inScratchFolder(async (project) => {
    const server = spawn(process.execPath, [CLI, '--project', project, '--url', url, '--port', '0', '--no-open'], {
      env: { ...ENV, ROWSMITH_TOKEN: TOKEN },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const address = String((await once(server.stdout, 'data'))[0]).trim();
    const { origin } = new URL(address);
    async function post(path: string, body: string): Promise<string> {
      const headers = { 'Content-Type': 'application/json', Authorization: `Bearer ${TOKEN}` };
      const response = await fetch(origin + path, { method: 'POST', headers, body });
      const text = await response.text();
      if (!response.ok) throw new Error(`${path} answered ${response.status}: ${text}`);
      return text;
    }
    const memory = (field: string) =>
      (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))?.[1]) * 1024) /
      1e6;
    return work({ origin, address, post, memory }).finally(() => stop(server));
  });
}
