import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Writes Eloquent models into a project's folder, each given by the body of its class. */
export function writeModels(directory: string, bodies: Record<string, string>) {
  mkdirSync(join(directory, 'app/Models'), { recursive: true });
  writeFileSync(join(directory, 'artisan'), '');
  for (const [name, body] of Object.entries(bodies)) {
    const source = `<?php namespace App\\Models;
use Illuminate\\Database\\Eloquent\\{Model, SoftDeletes};
class ${name} extends Model { ${body} }`;
    writeFileSync(join(directory, `app/Models/${name}.php`), source);
  }
}

const threads = Array.from({ length: 12 }, (_, index) => index + 1);

/** All 12 threads have a reaction, and 3 of those are likes. */
export const FORUM_SQL = `
CREATE TABLE users (id INT PRIMARY KEY, name VARCHAR(20));
CREATE TABLE boards (id INT PRIMARY KEY, name VARCHAR(20));
CREATE TABLE threads (id INT PRIMARY KEY, board_id INT, title VARCHAR(20), total INT, deleted_at DATE);
CREATE TABLE reactions (id INT PRIMARY KEY, thread_id INT, user_id INT, kind VARCHAR(20));
CREATE TABLE notes (id INT PRIMARY KEY, about INT);
INSERT INTO users VALUES (1, 'Ann');
INSERT INTO boards VALUES (1, 'General');
INSERT INTO threads VALUES ${threads.map((id) => `(${id}, 1, 'Thread ${id}', 0, NULL)`).join(', ')};
INSERT INTO reactions VALUES ${threads.map((id) => `(${id}, ${id}, 1, '${id <= 3 ? 'like' : 'view'}')`).join(', ')};
INSERT INTO notes VALUES (1, 1);`;

/** The constraints of `likers` and `notes` are closures, which Rowsmith cannot apply. That of `fans` it can. */
export const FORUM_MODELS = {
  User: '',
  Note: '',
  Board: 'public function threads() { return $this->hasMany(Thread::class); }',
  Thread: `use SoftDeletes;
    public function likers() {
      return $this->belongsToMany(User::class, 'reactions')->where(fn ($query) => $query->where('kind', 'like'));
    }
    public function fans() { return $this->belongsToMany(User::class, 'reactions')->wherePivot('kind', 'like'); }
    public function notes() { return $this->hasMany(Note::class, 'about')->where(fn ($query) => $query->recent()); }`,
};
