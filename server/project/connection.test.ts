import { expect, onTestFinished, test } from 'vitest';
import { updateChange } from '../../db/tools/edit/bulk';
import { createDatabase } from '../../testing/databases';
import { projectFolder } from '../../testing/project-folder';
import { startApply, startPlan } from '../services/changes/changes';
import { History } from '../services/changes/history';
import { jobsOf } from '../services/jobs/jobs';
import { Connection } from './connection';
import { Project } from './project';

const PETS = "CREATE TABLE pets (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO pets VALUES (1, 'Rex')";

const rename = (name) => updateChange({ model: 'pets', conditions: { id: 1 } }, { name });
const resultOf = async (connection, { jobId }) => (await jobsOf(connection).watch(jobId, 60_000)).result;
const plan = async (connection, change) => (await resultOf(connection, startPlan(connection, change))).planId;
const apply = async (connection, planId) => resultOf(connection, await startApply(connection, planId, false));
const undo = async (connection) => apply(connection, await plan(connection, (await History.of(connection)).undo()));

test('two connections on one folder each apply and undo their own changes', async () => {
  const databases = [await createDatabase('sqlite', PETS), await createDatabase('sqlite', PETS)];
  const project = new Project({ directory: projectFolder(), url: databases[0].url, variables: {} });
  onTestFinished(() => project.close().then(() => Promise.all(databases.map((database) => database.drop()))));
  const [first, second] = [project.defaultConnection, new Connection(project, { url: databases[1].url })];
  const names = async () => (await Promise.all(databases.map(({ sql }) => sql('SELECT name FROM pets')))).flat(2);

  const [firstPlan, secondPlan] = await Promise.all([plan(first, rename('Ada')), plan(second, rename('Bob'))]);
  await expect(apply(second, firstPlan)).rejects.toMatchObject({ code: 'CONFLICT' });
  await apply(first, firstPlan);
  await apply(second, secondPlan);
  expect(await names()).toEqual(['Ada', 'Bob']);

  await undo(first);
  expect(await names()).toEqual(['Rex', 'Bob']);
  await undo(second);
  expect(await names()).toEqual(['Rex', 'Rex']);

  const opened = await second.database();
  await project.close();
  await expect(opened.ping()).rejects.toMatchObject({ code: 'CANCELLED' });
});
