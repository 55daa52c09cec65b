import { expect, test } from 'vitest';
import { blogSql } from '../../../testing/blog';
import { describeEngines, useDatabase } from '../../../testing/engines';
import { contextOf } from '../query/run';
import { describeParams } from './params';

const param = ($param) => ({ $param });
const config = { models: { posts: { scopes: { rich: { revenue: { op: '>', value: param('min') } } } } } };

describeEngines('parameters', (engine) => {
  const state = useDatabase(engine, blogSql(engine), { config });

  test('take the type of what they are compared with', async () => {
    const context = await contextOf(state.database);
    const types = describeParams(context, context.catalog.model('posts'), {
      status: { in: param('status') },
      __or: [{ created_at: { between: [param('from'), param('to')] } }, { id: { contains: param('digits') } }],
      __relations: { user: { id: param('author') }, comments: { __count: { op: '>', value: param('comments') } } },
      __scopes: { rich: { min: param('least') } },
      __search: param('text'),
      __groupBy: ['status'],
      __having: { count: param('size') },
    });
    expect(types[0]).toEqual({ name: 'status', kind: 'enum', values: ['published', 'draft', 'archived'], list: true });
    expect(Object.fromEntries(types.slice(1).map(({ name, kind }) => [name, kind]))).toEqual({
      ...{ from: 'datetime', to: 'datetime', digits: 'text', author: 'integer', comments: 'integer' },
      ...{ least: 'decimal', text: 'text', size: 'integer' },
    });
  });
});
