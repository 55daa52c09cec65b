import { DataTypes, Sequelize } from 'sequelize';
import { onTestFinished } from 'vitest';
import type { EngineName } from '../db/base/sql/engine-traits';
import { attach } from '../db/library';
import { MAGAZINE, magazineSql } from './behaviours';
import { createDatabase } from './databases';
import { Database } from './sqlite3';

/** An application's own Sequelize on a new database. Both end with the test. */
export async function application(engine: EngineName, script: string, options = {}) {
  const test = await createDatabase(engine, script);
  const sqlite = {
    dialect: 'sqlite',
    dialectModule: { Database },
    storage: test.url.slice('sqlite:'.length),
  };
  const settings: object = { logging: false, define: { underscored: true, createdAt: false }, ...options };
  const sequelize =
    engine === 'sqlite' ? new Sequelize({ ...(sqlite as object), ...settings }) : new Sequelize(test.url, settings);
  onTestFinished(async () => {
    await sequelize.close();
    await test.drop();
  });
  return { sequelize, sql: test.sql, test };
}

/** The magazine as an application would define it, attached. */
export async function magazineApplication(engine: EngineName, options = {}) {
  const { sequelize, ...outside } = await application(engine, magazineSql(engine), options);
  const { INTEGER, STRING, DECIMAL, UUID } = DataTypes;
  const required = (type) => ({ type, allowNull: false });
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the tests use attributes as properties
  const define = (name, attributes, settings = {}): any => sequelize.define(name, attributes, settings);
  const paranoid = { paranoid: true };
  const User = define(
    'user',
    { name: STRING, password: STRING, postCount: INTEGER, revenueTotal: DECIMAL(10, 2), commentCount: INTEGER },
    paranoid,
  );
  const Post = define(
    'post',
    { title: STRING, slug: required(STRING), uuid: required(UUID), status: STRING, revenue: DECIMAL(10, 2) },
    paranoid,
  );
  attach(sequelize, MAGAZINE);
  const Comment = define('comment', { body: STRING }, paranoid);
  const Tag = define('tag', { parentId: INTEGER, name: STRING, slug: STRING });
  define('ticket', { subject: STRING, slug: required(STRING) }, { timestamps: false });
  const key = { ...required(STRING), primaryKey: true };
  define('event', { id: key, name: STRING, uuid: UUID, handle: STRING }, { timestamps: false });
  User.hasMany(Post);
  Post.belongsTo(User, { as: 'author', foreignKey: 'userId' });
  Post.hasMany(Comment, { constraints: false });
  Post.belongsToMany(Tag, { through: 'post_tag', timestamps: false });
  return { sequelize, ...outside, User, Post, Comment, Tag };
}
