import type { IncomingMessage, ServerResponse } from 'node:http';
import { Project } from '../../project/project';

export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
  project: Project;
}
