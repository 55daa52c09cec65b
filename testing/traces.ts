import { onTestFinished } from 'vitest';
import { startServer } from '../server/doors/http/server';
import { Project } from '../server/project/project';
import { intakeOf } from '../server/services/traces/intake-file';
import { currentTraces } from '../server/services/traces/listing';
import { wholeTrace } from '../server/services/traces/views';
import { projectFolder, sqliteFile } from './project-folder';

const SCHEMA = `
  CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT, password TEXT);
  CREATE TABLE posts (id INTEGER PRIMARY KEY, user_id INTEGER REFERENCES users, title TEXT);
  CREATE TABLE tags (id INTEGER PRIMARY KEY, name TEXT);
  CREATE TABLE post_tag (post_id INTEGER REFERENCES posts, tag_id INTEGER REFERENCES tags, PRIMARY KEY (post_id, tag_id));
  INSERT INTO users VALUES (1, 'Ada', 'hunter2-hash');`;

export const tracedFolder = (files = {}) =>
  projectFolder({ '.env': 'DATABASE_URL=sqlite:app.db', 'app.db': sqliteFile(SCHEMA), ...files });

/** A running Rowsmith, and the ways into and out of its traces. */
export async function tracedProject({ files = {}, directory = tracedFolder(files), url = undefined } = {}) {
  const project = new Project({ directory, url, variables: {} });
  const connection = project.defaultConnection;
  const server = await startServer({ project, uiDirectory: directory, port: 0, token: 'token' });
  const close = () => server.close().then(() => project.close());
  onTestFinished(close);
  const origin = `http://127.0.0.1:${server.port}`;
  const { key } = intakeOf(project);
  const post = (path, body, headers = {}) =>
    fetch(origin + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${key}`, ...headers },
      body: typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body),
    });
  const list = async (filter = {}) => (await currentTraces(project, filter)).traces;
  return {
    project,
    connection,
    directory,
    origin,
    key,
    close,
    post,
    list,
    send: (body, headers = {}) => post('/v1/traces', body, headers),
    /** Calls a procedure as the page does. */
    async call(name, input = {}) {
      const response = await post(`/api/trpc/${name}`, input, { authorization: 'Bearer token' });
      const { result, error } = await response.json();
      return { data: result?.data, error, traceId: response.headers.get('rowsmith-trace') };
    },
    /** The trace with this id, or the newest. */
    async trace(id = undefined) {
      const [newest] = await list();
      return wholeTrace(project, id ?? newest.id);
    },
  };
}
