import { once } from 'node:events';
import { symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { describeEngines, queryRows, useDatabase } from '../../../../testing/engines';
import { projectFolder } from '../../../../testing/project-folder';
import { agreeing, relatedEverywhere } from '../../../../testing/relations';
import { Project } from '../../../project/project';
import { runWorker } from '../run-worker';

const SCHEMA = `
CREATE TABLE people (id INT PRIMARY KEY, full_name VARCHAR(40), removed_on TIMESTAMP NULL);
CREATE TABLE articles (id INT PRIMARY KEY, by_person INT, state VARCHAR(20), deleted_at TIMESTAMP NULL);
CREATE TABLE remarks (id INT PRIMARY KEY, about_type VARCHAR(20), about_id INT);
CREATE TABLE likes (who INT, what INT);
INSERT INTO people VALUES (1, 'north', NULL), (2, 'gone', '2024-01-01 00:00:00');
INSERT INTO articles VALUES (1, 1, 'live', NULL), (2, 1, 'draft', '2024-01-01 00:00:00');
INSERT INTO remarks VALUES (1, 'story', 1), (2, 'person', 1);
INSERT INTO likes VALUES (1, 2), (2, 2);`;

const MODELS = `const { Sequelize, DataTypes: T, Op } = require('sequelize');
const sequelize = new Sequelize(process.env.MODELS_URL, { define: { timestamps: false, underscored: true } });
const Person = sequelize.define('Person', { fullName: T.STRING, greeting: T.VIRTUAL },
  { timestamps: true, createdAt: false, updatedAt: false, paranoid: true, deletedAt: 'removedOn' });
const Story = require('./story')(sequelize);
const Remark = sequelize.define('Remark', { aboutType: T.STRING, aboutId: T.INTEGER });
Story.belongsTo(Person, { as: 'author', foreignKey: { name: 'authorId', field: 'by_person' } });
Person.hasMany(Story, { as: 'stories', foreignKey: 'authorId' });
Person.hasMany(Story, { as: 'live', foreignKey: 'authorId', scope: { state: 'live' } });
Person.hasMany(Story, { as: 'odd', foreignKey: 'authorId', scope: { state: { [Op.like]: 'l%' } } });
Story.hasMany(Remark, { as: 'remarks', foreignKey: 'aboutId', constraints: false, scope: { aboutType: 'story' } });
Remark.belongsTo(Story, { as: 'story', foreignKey: 'aboutId', constraints: false });
Story.belongsToMany(Person, { as: 'fans', through: 'likes', foreignKey: 'what', otherKey: 'who' });
console.log('loaded');
setInterval(() => {}, 1000);
sequelize.sync({ force: true }).then(() => Person.destroy({ where: {}, force: true }));`;

const STORY = `module.exports = (sequelize) => sequelize.define('Story', { state: 'VARCHAR(20)' }, { tableName: 'articles' });`;
const CONNECT = `new Sequelize('postgres://127.0.0.1/unused')`;

function application(files) {
  const directory = projectFolder({ 'rowsmith.json': '{"sequelize": "./models/index.js"}', ...files });
  symlinkSync(resolve('node_modules'), join(directory, 'node_modules'));
  return directory;
}

describeEngines('the models of a Sequelize application', (engine) => {
  const state = useDatabase(engine, SCHEMA);

  test('give names, attributes, associations and the trash, and loading them writes nothing', async () => {
    // The application's SQLite driver is not installed here, and the dialect makes no difference to its models.
    const env = `MODELS_URL=${engine === 'sqlite' ? 'postgres://127.0.0.1/unused' : state.test.url}`;
    const directory = application({ 'models/index.js': MODELS, 'models/story.js': STORY, '.env': env });
    const project = new Project({ directory, url: state.test.url, variables: {} });
    const connection = project.defaultConnection;
    onTestFinished(() => project.close());
    const database = await connection.database();
    const catalog = await database.catalog();
    expect([catalog.warnings, catalog.notes]).toEqual([[], []]);
    expect(await queryRows(database, 'Person', { fullName: ['north', 'gone'] })).toHaveLength(1);
    for (const [model, id, relation, ids] of [
      ['Person', 1, 'stories', [1, 2]],
      ['Person', 1, 'live', [1]],
      ['Story', 1, 'remarks', [1]],
      ['Story', 2, 'fans', [1]],
      ['Story', 2, 'author', [1]],
    ]) {
      expect(await relatedEverywhere(database, model, { id }, relation)).toEqual(agreeing(ids, relation === 'author'));
    }
    const marked = catalog.models.flatMap(({ relations }) => relations.filter(({ constraint }) => constraint));
    expect(marked.map(({ name, constraint }) => [name, constraint.understood])).toEqual([
      ['live', true],
      ['odd', false],
      ['story', true],
    ]);
    expect(catalog.readings.get(catalog.model('Story')).source).toMatchObject({
      file: 'models/story.js',
      relations: [{ file: 'models/index.js', line: 7 }, {}, {}],
    });
    expect(await state.test.sql('SELECT COUNT(*) FROM people')).toEqual([['2']]);

    if (engine !== 'sqlite') return;
    writeFileSync(join(directory, 'models/story.js'), '\nthrow new Error("no settings");');
    await expect
      .poll(async () => (await (await connection.database()).catalog()).warnings, { timeout: 20_000 })
      .toEqual(['rowsmith.json, at sequelize: ./models/index.js could not be loaded. models/story.js:2: no settings']);
    expect((await database.catalog()).model('Person').softDelete).toBe('removed_on');
  });
});

function load(name, code, options) {
  const directory = application(code === undefined ? {} : { [name]: code });
  return runWorker({ directory, sequelize: join(directory, name) }, {}, options);
}

test.each([
  ['a.js', undefined, 'There is no such file.'],
  ['a.js', 'process.exit(3)', 'It ended the process (3).'],
  ['a.js', 'exports.a = 1', 'It defines no models.'],
  ['a.mjs', `import { Sequelize } from 'sequelize'; await ${CONNECT}.query('SELECT 1');`, /never comes/],
])('%s with %s fails with its reason', async (name, code, reason) => {
  expect((await load(name, code)).failure).toMatch(reason);
});

test('code that hangs is ended', async () => {
  expect((await load('a.js', 'for (;;);', { timeLimit: 500 })).failure).toBe('It did not finish in 0.5 s.');
});

test('a module in TypeScript is loaded, and its sockets connect to nothing', async () => {
  let connections = 0;
  const server = createServer(() => connections++).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const reply = await load(
    'a.ts',
    `import { connect } from 'node:net'; import { Sequelize } from 'sequelize';
    connect(${server.address().port}, '127.0.0.1');
    const sequelize: Sequelize = ${CONNECT};
    await sequelize.authenticate();
    await new Promise((resolve) => setTimeout(resolve, 100));
    sequelize.define('Order', {}, { schema: 'sales' });`,
  );
  expect([reply.application?.classes[0].tables ?? reply, connections]).toEqual([['sales.Orders'], 0]);
});
