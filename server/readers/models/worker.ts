// The child process that reads the application's models. It answers once, and is then ended.
import { messageOf } from '../../../db/base/errors/errors';
import type { Application } from '../../../db/model/catalog/application';
import type { Stamps } from '../../base/files/stamps';

export interface Request {
  directory: string;
  /** The file that defines the Sequelize models. Without one, it is a Laravel project. */
  sequelize?: string;
}

/** `variables` names those that the models' source asked for. */
export type Reply = { stamps: Stamps; variables?: string[] } & ({ application: Application } | { failure: string });

const { directory, sequelize } = JSON.parse(process.argv[2] ?? '') as Request;
// The application's code sees the arguments of a plain script, and no parent to report to.
process.argv.length = 2;
const send = process.send?.bind(process) as (reply: Reply) => void;
process.send = undefined;
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
// So that a wait for nothing ends the process, and is not mistaken for slowness.
process.channel?.unref();

const stamps: Stamps = {};
const asked = new Set<string>();
const variables = new Proxy(process.env, {
  get(all, name: string) {
    asked.add(name);
    return all[name];
  },
});

async function read(): Promise<Application> {
  if (sequelize === undefined) return (await import('./laravel/read')).readLaravel(directory, variables, stamps);
  return (await import('./sequelize/read')).readSequelize(directory, sequelize, stamps);
}

function answer(reply: Reply): void {
  process.channel?.ref();
  send(reply);
}

const fail = (error: unknown) => answer({ stamps, failure: messageOf(error) });
process.on('uncaughtException', fail);
process.on('beforeExit', () => fail('It waits for something that never comes, such as the answer to a query.'));
read().then((application) => answer({ stamps, variables: [...asked], application }), fail);
