import { execute } from './databases';

const url = process.env.TEST_MYSQL_URL;

/** Whether the `mysql` engine's server is MySQL itself, and not MariaDB. */
export const IS_MYSQL = url ? !String(await execute('mysql', url, 'SELECT VERSION()')).includes('MariaDB') : false;
