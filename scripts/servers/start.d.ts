export interface PrivateServer {
  /** Of an empty database, for an account that may do anything. */
  url: string;
  /** The folder of its files, where it also looks for a file that an option names. */
  data: string;
  /** Ends it as a fault would. */
  crash(): Promise<void>;
  /** Starts it again, with these options added. */
  start(options?: string[]): Promise<void>;
  /** Ends it for good, and removes its files unless they are kept. */
  stop(): Promise<void>;
}

/**
 * Starts one of the servers in programs.js on a free port of 127.0.0.1. It is tuned for tests, unless `keepIn` names a
 * folder in which its data is to stay: it then has its product's usual durability. `options` go to its program.
 */
export function startServer(name: string, settings?: { keepIn?: string; options?: string[] }): Promise<PrivateServer>;

/** Makes a signal end this process by way of its `exit` event, which removes the servers that it started. */
export function exitOnSignals(): void;
