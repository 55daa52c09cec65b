import type { EngineName } from '../db/base/sql/engine-traits';

const TYPES = {
  sqlite: {
    moment: 'DATETIME',
    status: "VARCHAR(20) CHECK (status IN ('published', 'draft', 'archived'))",
    json: 'JSON',
  },
  mysql: { moment: 'DATETIME', status: "ENUM('published', 'draft', 'archived')", json: 'JSON' },
  postgres: {
    moment: 'TIMESTAMP(0)',
    status: "VARCHAR(20) CHECK (status IN ('published', 'draft', 'archived'))",
    json: 'JSONB',
  },
};

/** A small blog with the same rows on every engine. `comments.post_id` has no constraint. */
export function blogSql(engine: EngineName) {
  const { moment, status, json } = TYPES[engine];
  return `
CREATE TABLE countries (id INT PRIMARY KEY, name VARCHAR(40) NOT NULL);
CREATE TABLE users (
  id INT PRIMARY KEY, country_id INT, name VARCHAR(40) NOT NULL, password VARCHAR(80), deleted_at ${moment} NULL,
  FOREIGN KEY (country_id) REFERENCES countries (id)
);
CREATE TABLE posts (
  id INT PRIMARY KEY, user_id INT NOT NULL, editor_id INT, title VARCHAR(80) NOT NULL, status ${status},
  revenue DECIMAL(10,2), labels VARCHAR(40), meta ${json}, created_at ${moment} NULL, deleted_at ${moment} NULL,
  FOREIGN KEY (user_id) REFERENCES users (id), FOREIGN KEY (editor_id) REFERENCES users (id)
);
CREATE TABLE comments (id INT PRIMARY KEY, post_id INT, body TEXT);
CREATE TABLE tags (id INT PRIMARY KEY, name VARCHAR(40) NOT NULL);
CREATE TABLE post_tag (
  post_id INT NOT NULL, tag_id INT NOT NULL, PRIMARY KEY (post_id, tag_id),
  FOREIGN KEY (post_id) REFERENCES posts (id), FOREIGN KEY (tag_id) REFERENCES tags (id)
);
INSERT INTO countries VALUES (1, 'Norway'), (2, 'Chile'), (3, 'Ghana');
INSERT INTO users VALUES
  (1, 1, 'north', 'hash-one', NULL), (2, 2, 'south', 'hash-two', NULL), (3, NULL, 'nowhere', NULL, NULL),
  (4, 1, 'gone', 'hash-four', '2024-01-01 00:00:00');
INSERT INTO posts VALUES
  (1, 1, 2, 'Half off: 50% today', 'published', 10.10, 'a,b', '{"size": 3, "by": {"name": "Ink"}, "list": [1, "x"], "ok": true}', '2024-03-09 23:59:59', NULL),
  (2, 1, NULL, 'Café notes', 'draft', 20.20, 'ab', '{"size": 10.5, "by": null}', '2024-03-10 00:00:00', NULL),
  (3, 2, 2, '500 words', 'published', 0.70, 'b', '{"size": "4", "ok": false}', '2024-03-10 23:59:59', NULL),
  (4, 2, NULL, 'cafe prices', 'archived', NULL, NULL, NULL, '2024-05-01 00:00:00', NULL),
  (5, 1, NULL, 'Binned', 'published', 99.99, NULL, NULL, '2024-03-10 12:00:00', '2024-06-01 00:00:00'),
  (6, 4, NULL, 'Left behind', NULL, 5.00, NULL, NULL, NULL, NULL);
INSERT INTO comments VALUES (1, 1, 'first'), (2, 1, 'second'), (3, 2, 'third'), (4, 5, 'on trash'), (5, 99, 'orphan'), (6, NULL, NULL);
INSERT INTO tags VALUES (1, 'sale'), (2, 'food'), (3, 'unused');
INSERT INTO post_tag VALUES (1, 1), (1, 2), (2, 2), (4, 2), (5, 1);`;
}
