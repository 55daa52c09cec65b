import { PRODUCTS } from './products';

/** Whether the `mysql` engine's server is MySQL itself, and not MariaDB. */
export const IS_MYSQL = PRODUCTS.mysql.name === 'MySQL';
