import { storeExists } from '../../base/files/store';

export const STORE_NAME = 'traces';

export const hasTraceStore = (directory: string) => storeExists(directory, STORE_NAME);
