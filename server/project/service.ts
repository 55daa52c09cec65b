import type { Connection } from './connection';
import type { Project } from './project';

/** A service is made on first use, so that a command loads only what it needs. Its `close` runs with the project's. */
function oneFor<Owner extends object>(projectOf: (owner: Owner) => Project) {
  return <Service extends object>(create: (owner: Owner) => Service) => {
    const services = new WeakMap<Owner, Service>();
    return (owner: Owner): Service => {
      const known = services.get(owner);
      if (known) return known;
      const service: Service & { close?: () => unknown } = create(owner);
      services.set(owner, service);
      projectOf(owner).onClose(() => service.close?.());
      return service;
    };
  };
}

/** Defines a service that each project has one of, such as its journal. */
export const perProject = oneFor((project: Project) => project);

/** Defines a service that each connection has one of, such as its jobs. */
export const perConnection = oneFor((connection: Connection) => connection.project);
