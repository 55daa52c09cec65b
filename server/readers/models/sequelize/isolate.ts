import { createRequire } from 'node:module';
import { Socket } from 'node:net';
import type { Sequelize } from 'sequelize';

const never = () => new Promise<never>(() => {});

function sequelizeOf(entry: string): typeof Sequelize {
  try {
    return createRequire(entry)('sequelize') as typeof Sequelize;
  } catch (cause) {
    throw new Error('The package "sequelize" cannot be loaded from there. Install the application\'s packages.', {
      cause,
    });
  }
}

/**
 * Many a models file calls `sync({force: true})` or seeds rows as it loads. In this process Sequelize sends nothing,
 * and no socket connects. Gives the list that the application's instances will appear in.
 */
export function isolateSequelize(entry: string): Sequelize[] {
  const library = sequelizeOf(entry);
  const instances: Sequelize[] = [];
  library.afterInit((instance) => void instances.push(instance));
  function done<T>(this: T): Promise<T> {
    return Promise.resolve(this);
  }
  Object.assign(library.prototype, { sync: done, authenticate: done, query: never, transaction: never });
  Object.assign((library as unknown as { Model: object }).Model, { sync: done });
  Socket.prototype.connect = function (this: Socket) {
    return this;
  };
  return instances;
}
