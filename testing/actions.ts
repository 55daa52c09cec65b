import { messageOf } from '../db/base/errors/errors';
import { ActionChange } from '../db/tools/actions/action-change';

/** The change that an action with this handler makes. */
export function actionOf(handle, { model = undefined, target = undefined } = {}) {
  const invocation = { params: {}, services: {}, environment: null, remember: null, describe: messageOf, target };
  return new ActionChange({ title: 'Test', handle, model }, invocation);
}
