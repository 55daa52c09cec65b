import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { placeText } from '../../../../db/model/catalog/application';
import { readRecord } from '../../../../db/read/browse/record';
import { looseRelations } from '../../../../db/tools/chores/orphans';
import { execute } from '../../../../testing/databases';
import { queryRows } from '../../../../testing/engines';
import { projectFolder, sqliteFile } from '../../../../testing/project-folder';
import { Project } from '../../../project/project';
import { readLaravel } from './read';

/** A model whose body starts on line 3. */
const model = (head, body = '') =>
  `<?php namespace App\\Models; use Illuminate\\Database\\Eloquent\\{Model, SoftDeletes, Concerns};\nclass ${head} {\n${body}\n}`;

const SCHEMA = `
CREATE TABLE users (id INTEGER PRIMARY KEY, email TEXT, post_count INT, points INT, updated_at TEXT, deleted_at TEXT);
CREATE TABLE posts (id INTEGER PRIMARY KEY, user_id INT REFERENCES users (id), editor INT, score INT, ref TEXT,
  made TEXT, created_at TEXT, updated_at TEXT);
CREATE TABLE notes (id INTEGER PRIMARY KEY, about_type TEXT, about_id INT);
INSERT INTO users (id) VALUES (1); INSERT INTO posts (id, user_id) VALUES (1, 1);`;

function open(files, config = {}) {
  const directory = projectFolder({
    ...files,
    'app.sqlite': sqliteFile(SCHEMA),
    'rowsmith.json': JSON.stringify(config),
  });
  const project = new Project({ directory, url: `sqlite:${join(directory, 'app.sqlite')}`, variables: {} });
  const connection = project.defaultConnection;
  onTestFinished(() => project.close());
  return { directory, project, connection, catalog: async () => (await connection.database()).catalog() };
}

const notesOf = (catalog) =>
  [...catalog.notes, ...[...catalog.readings.values()].flatMap(({ notes }) => notes)].map(
    (note) => `${placeText(note)} ${note.message}`,
  );

test('takes facts through base classes, traits and packages, and says where each is', async () => {
  const catalog = await open({
    'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}}',
    'vendor/composer/autoload_psr4.php': String.raw`<?php return array(
    'Acme\\Ids\\' => array($vendorDir . '/acme/ids/src'),
);`,
    'vendor/acme/ids/src/HasRef.php': String.raw`<?php namespace Acme\Ids;
      trait HasRef { use \Illuminate\Database\Eloquent\Concerns\HasUlids; function uniqueIds() { return ['ref']; } }`,
    'app/Models/User.php': model('User extends Model', "use SoftDeletes; protected $hidden = ['email', 'posts'];"),
    'app/Models/Base.php': model(
      'Base extends Model',
      "const CREATED_AT = 'made';\nconst UPDATED_AT = null;\nprotected function casts() { return ['score' => 'integer']; }",
    ).replace('class', 'abstract class'),
    'src/Blog/Post.php': `\uFEFF${String.raw`<?php namespace Shop\Blog;
      final class Post extends \App\Models\Base {
        use \Acme\Ids\HasRef;
        protected $touches = ['author'];
        protected function casts() { return array_merge(parent::casts(), ['ref' => Kind::class]); }
        #[CountedBy, SummedBy('score', as: 'points')]
        public function author() { return $this->belongsTo(\App\Models\User::class, 'user_id'); }
      }`.replaceAll('\n', '\r\n')}`,
  }).catalog();
  const posts = catalog.model('Post');
  expect(posts).toBe(catalog.model('Shop\\Blog\\Post'));
  expect(posts).toMatchObject({
    createdAt: 'made',
    updatedAt: null,
    morphType: 'Shop\\Blog\\Post',
    identifiers: [{ column: 'ref', kind: 'ulid' }],
    touches: ['author'],
  });
  expect(posts.relations.find(({ name }) => name === 'user').sameAs).toBe('author');
  expect(catalog.readings.get(posts).source.facts).toMatchObject({
    createdAt: { file: 'app/Models/Base.php', line: 3 },
    touches: { file: 'src/Blog/Post.php', line: 4 },
    casts: { value: { score: 'integer', ref: 'Shop\\Blog\\Kind' } },
  });
  expect(catalog.model('users').caches).toMatchObject([
    { column: 'post_count', relation: 'posts', sum: null },
    { column: 'points', relation: 'posts', sum: 'score' },
  ]);
  expect([catalog.warnings, notesOf(catalog)]).toEqual([[], []]);
});

test('lists what it cannot understand, with file and line, and reads the rest', async () => {
  const catalog = await open({
    'app/Models/User.php': model(
      'User extends Model',
      `use Missing; protected $primaryKey = 'email';
      function posts() { return $this->hasMany(config('blog.post')); }
      function drafts() { if (rand()) return $this->hasMany(Post::class); return $this->hasMany(Post::class, 'editor'); }
      function edited() { return $this->hasMany(Post::class, 'editr'); }
      function again() { return $this->again(); }`,
    ),
    'app/Models/Post.php': model('Post extends Model', "function getTable() { return tenant() . '_posts'; }"),
    'app/Models/Note.php': model('Note extends Model', 'function about() { return $this->morphTo(); }'),
    'app/Models/Broken.php': model('Broken extends Model', 'function {'),
    'app/Models/Loop.php': model('Loop extends Loop'),
    'app/Models/Ghost.php': model('Ghost extends Model'),
    'app/Models/Remote.php': model(
      'Remote extends Model',
      "protected $connection = 'crm'; protected $table = 'users';",
    ),
  }).catalog();
  expect(notesOf(catalog).sort()).toEqual(
    [
      /^app\/Models\/Broken.php:3 The file is left out, since it cannot be parsed: syntax error/,
      /Ghost.php:2 The database has no table "ghosts"/,
      /Loop.php:2 .* Its base class App\\Models\\Loop was not found/,
      /Note.php:3 The relation "about" is left out. No model declares its other side/,
      /Post.php:2 .* Its table is only known when the application runs/,
      /Remote.php:2 .* the connection "crm"/,
      /User.php:3 No unique index .* backs the key "email"/,
      /User.php:3 The trait App\\Models\\Missing was not found/,
      /User.php:4 The relation "posts" is left out. Its model is only known/,
      /User.php:5 The relation "drafts" is left out/,
      /User.php:6 The relation "edited" is left out/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  // The missing trait may be what brings soft deletes.
  expect(catalog.model('User')).toMatchObject({ key: ['id'], softDelete: 'deleted_at' });
});

test.each([
  ['a closure', '->where(fn ($query) => $query->recent())', ''],
  ['a condition that is read', "->where('score', '>', 5)", ''],
  ['a global scope', '', 'static function booted() { static::addGlobalScope(new Tenant); }'],
])('a relation with %s drives no write', async (_title, calls, scope) => {
  const catalog = await open(
    {
      'app/Models/User.php': model(
        'User extends Model',
        `${scope} function edited() { return $this->hasMany(Post::class, 'editor')${calls}; }`,
      ),
      'app/Models/Post.php': model(
        'Post extends Model',
        `${scope} protected $touches = ['checker'];
        #[CountedBy] function checker() { return $this->belongsTo(User::class, 'editor')${calls.replace('score', 'points')}; }`,
      ),
    },
    {
      models: {
        users: { cascadeDelete: 'auto', caches: { points: { sum: 'edited.score' } } },
        User: { cascadeDelete: ['edited'] },
      },
    },
  ).catalog();
  const refusal = expect.stringContaining('cannot drive a write');
  expect([catalog.warnings, notesOf(catalog)]).toEqual([
    [refusal, refusal],
    [refusal, refusal],
  ]);
  expect([catalog.model('users').cascadeDelete, catalog.model('users').caches, catalog.model('posts').touches]).toEqual(
    [[], [], []],
  );
  expect(looseRelations(catalog)).toEqual([]);
});

test('"auto" cascades along each certain relation once, and an exception holds for all its names', async () => {
  const files = {
    'app/Models/User.php': model(
      'User extends Model',
      `function articles() { return $this->hasMany(Post::class); }
      function edited() { return $this->hasMany(Post::class, 'editor')->whereLive(); }
      function notes() { return $this->hasMany(Note::class, 'about_id'); }`,
    ),
    'app/Models/Post.php': model('Post extends Model'),
    'app/Models/Note.php': model('Note extends Model'),
  };
  const cascades = async (users) => (await open(files, { models: { users } }).catalog()).model('users').cascadeDelete;
  expect(await cascades({ cascadeDelete: 'auto' })).toEqual(['articles']);
  expect(await cascades({ cascadeDelete: 'auto', cascadeExcept: ['posts'] })).toEqual([]);
});

test('follows connections, prefixes, attributes and the relations of packages', async () => {
  const directory = projectFolder({
    'config/database.php': `<?php return ['default' => env('DB_CONNECTION', 'sqlite'), 'connections' => [
      'mysql' => ['driver' => 'mysql', 'host' => env('DB_HOST'), 'database' => 'shop', 'prefix' => 'wp_', 'options' => f()],
      'crm' => ['driver' => 'mysql', 'host' => env('DB_HOST'), 'database' => env('CRM_DATABASE')]]];`,
    'app/Models/Country.php': model('Country extends Model').replace(
      'class',
      "#[Table('lands', key: 'code'), Hidden('a', 'b')] class",
    ),
    'app/Models/APIUser.php': model('APIUser extends Model', "protected $connection = 'crm';"),
    'app/Models/Feedback.php': model(
      'Feedback extends Model',
      "function country() { return $this->belongsToThrough(Country::class, [[APIUser::class, 'by']]); }",
    ),
  });
  const { classes, notes } = await readLaravel(directory, { DB_CONNECTION: 'mysql', CRM_DATABASE: 'people' });
  expect([notes, classes.map(({ tables }) => tables[0])]).toEqual([
    [],
    ['people.a_p_i_users', 'wp_lands', 'wp_feedback'],
  ]);
  expect(classes[1].facts).toMatchObject({ key: { value: ['code'] }, hidden: { value: ['a', 'b'] } });
  expect(classes[2].relations[0].value.declaration.through).toEqual([
    { belongsTo: 'App\\Models\\APIUser', foreignKey: 'by', ownerKey: 'id' },
    { belongsTo: 'App\\Models\\Country', foreignKey: 'land_id', ownerKey: 'code' },
  ]);
});

test('reads current PHP, and the newer ways to write a relation', async () => {
  const directory = projectFolder({
    'app/State.php': "<?php declare(strict_types=1); namespace App; enum State: string { case Live = 'live'; }",
    'app/Models/Constructor.php': model('Constructor extends Model'),
    'app/Models/Team.php': model(
      'Team extends Model',
      String.raw`const string KEY = 'team';
      public string $title { get => strtoupper($this->name); }
      function text() { return <<<TEXT
        {$this->name} TEXT;
        TEXT; }
      function make() { return new Constructor()->getTable() . match (true) { default => $this?->make(...) }; }
      function cars() { return $this->hasMany(get_class(new Constructor), self::KEY)->where(['state' => \App\State::Live]); }
      function car() { return $this->hasMany(Constructor::class)->one(); }
      function last() { return $this->car()->latest(); }
      function parts() { return $this->through('cars')->has('parts'); }`,
    ),
  });
  const { classes, notes } = await readLaravel(directory, {});
  expect([notes, classes[1].notes]).toEqual([[], []]);
  expect(classes[1].relations.map(({ value }) => value)).toMatchObject([
    { declaration: { foreignKey: 'team' }, constraint: { tests: [{ column: 'state', test: { value: 'live' } }] } },
    { declaration: { hasOne: 'App\\Models\\Constructor', foreignKey: 'team_id' }, constraint: undefined },
    { constraint: { code: 'latest()', tests: null } },
    { declaration: { through: ['cars', 'parts'] } },
  ]);
});

test('a record lists the children that a constraint on stored values finds, whatever the cast', async () => {
  const relation = (name, where) => `function ${name}() { return $this->hasMany(Post::class)->${where}; }`;
  const relations = relation('dear', "where('score', '>', 500)") + relation('exact', "whereIn('score', [5, 499])");
  const { directory, connection } = open(
    {
      'app/Models/User.php': model('User extends Model', relations),
      'app/Models/Post.php': model('Post extends Model'),
    },
    { models: { posts: { casts: { score: { money: 'EUR' } } } } },
  );
  await execute(
    'sqlite',
    `sqlite:${join(directory, 'app.sqlite')}`,
    'INSERT INTO posts (id, user_id, score) VALUES (2, 1, 499), (3, 1, 501)',
  );
  const database = await connection.database();
  const { children } = await readRecord(database, 'users', '1');
  const idsOf = async (name) => {
    const { conditions } = children.find(({ relation }) => relation === name);
    return (await queryRows(database, 'posts', JSON.parse(conditions))).map(({ id }) => id);
  };
  expect([await idsOf('dear'), await idsOf('exact')]).toEqual([[3], [2]]);
});

test('reads the files again when one changes or appears, and rowsmith.json has the last word', async () => {
  const { directory, project, connection, catalog } = open({ 'app/Models/User.php': model('User extends Model') });
  const first = await catalog();
  expect(first.model('User').softDelete).toBeNull();
  expect(await catalog()).toBe(first);

  const revision = await project.revision();
  const file = join(directory, 'app/Models/User.php');
  writeFileSync(file, readFileSync(file, 'utf8').replace('{\n', '{ use SoftDeletes;'));
  await expect.poll(() => project.revision(), { timeout: 10_000 }).not.toBe(revision);
  expect((await catalog()).model('User').softDelete).toBe('deleted_at');

  writeFileSync(join(directory, 'app/Models/Article.php'), model('Article extends Model', "public $table = 'posts';"));
  await expect.poll(async () => (await catalog()).find('Article')?.name, { timeout: 10_000 }).toBe('posts');
  expect(await queryRows(await connection.database(), 'Article')).toHaveLength(1);

  writeFileSync(join(directory, 'rowsmith.json'), '{"models": {"User": {"softDelete": false}}}');
  expect((await catalog()).model('users').softDelete).toBeNull();
});

test('a large application is parsed once, and again when a file or a variable that it reads has changed', async () => {
  const others = Array.from({ length: 25 }, (_, n) => [`app/Models/M${n}.php`, model(`M${n} extends Model`)]);
  const { directory } = open({
    ...Object.fromEntries(others),
    'app/Models/Thing.php': model('Thing extends Model', "function getTable() { return env('THINGS', 'users'); }"),
  });
  async function start(variables) {
    const project = new Project({ directory, url: `sqlite:${join(directory, 'app.sqlite')}`, variables });
    const connection = project.defaultConnection;
    const catalog = await (await connection.database()).catalog().finally(() => project.close());
    return [catalog.model('Thing').name, statSync(join(directory, '.rowsmith/models.json')).mtimeMs];
  }
  const first = await start({});
  expect([first[0], await start({ OTHER: '1' })]).toEqual(['users', first]);
  expect((await start({ THINGS: 'posts' }))[0]).toBe('posts');
  writeFileSync(join(directory, 'app/Models/Thing.php'), model('Thing extends Model', "public $table = 'notes';"));
  expect((await start({ THINGS: 'posts' }))[0]).toBe('notes');
});
